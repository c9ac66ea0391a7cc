// Holds the packed package to console.log's standard, on values of popular libraries and of Node. See corpus/index.js.
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { home } from '../support/child.js'
import { SECRET } from './corpus/support.js'
import { installLibraries } from './install.js'
import { countLines } from './show.js'

const PAGE_LINES = 150
const TIMES_INSPECT = 3
const TERMINAL_LINES = 100
const TIMEOUT_MS = 600_000

/** In a process of its own, so that the values hold nothing of the test runner's, and no proxy variable applies. */
function observe() {
  installLibraries()
  const program = fileURLToPath(new URL('observe.js', import.meta.url))
  const outputFile = join(home, 'observations.json')
  execFileSync(process.execPath, [program, join(home, 'node_modules/debugprint'), outputFile], {
    env: { PATH: process.env.PATH },
    timeout: TIMEOUT_MS,
  })
  return JSON.parse(readFileSync(outputFile, 'utf8'))
}

const holds = (text, fact) =>
  typeof fact === 'string' ? text.includes(fact) : new RegExp(fact.source, fact.flags).test(text)

/** The secret as text, or as the bytes of a Buffer, with what stands before it. */
const LEAK = new RegExp(
  `.{0,80}(${SECRET}|${[...Buffer.from(SECRET)].map((byte) => byte.toString(16)).join(' ?')}|${[...Buffer.from(SECRET)].join(', ?')})`,
)

const observations = observe()

test('lines are counted: a request takes more than ten', () => {
  const { texts } = observations.find(({ name }) => name === 'http request')
  for (const text of Object.values(texts)) expect(countLines(text)).toBeGreaterThan(10)
})

describe.each(observations.map((observation) => [observation.name, observation]))('%s', (_, observation) => {
  const { facts, texts, everyFormat, inspected, rejections } = observation

  test('shows its facts', () => {
    const missing = Object.entries(texts).flatMap(([way, text]) =>
      facts.filter((fact) => !holds(text, fact)).map((fact) => `${way}: ${fact.source ?? fact}`),
    )
    expect(missing, missing.join()).toEqual([])
  })

  test('shows no secret', () => {
    for (const text of everyFormat) {
      expect(text).toContain('appended')
      const leak = LEAK.exec(text)?.[0]
      expect(leak, leak).toBeUndefined()
    }
  })

  test('takes about as many lines as with console.log', () => {
    const most = Math.max(PAGE_LINES, TIMES_INSPECT * countLines(inspected))
    expect(countLines(texts.plain)).toBeLessThanOrEqual(most)
    expect(countLines(texts.redacted)).toBeLessThanOrEqual(most)
    expect(countLines(texts.terminal)).toBeLessThanOrEqual(TERMINAL_LINES)
  })

  test('leaves no rejection behind', () => {
    expect(rejections).toEqual([])
  })
})

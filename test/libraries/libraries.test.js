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
  const folders = ['debugprint', 'debugprint-d2c698e'].map((name) => join(home, 'node_modules', name))
  const outputFile = join(home, 'observations.json')
  execFileSync(process.execPath, ['--no-warnings', program, ...folders, outputFile], {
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

/** What still runs with `getters: 'none'` and `useToJSON: false`, since it is not logging that asks for it. */
const NOT_OURS = [
  // Node's iterator of headers uses it.
  'Headers.Symbol(headers map sorted)',
  // The error's `inspect.custom` calls it, and cannot be given a spy.
  'HttpHeadersImpl.toJSON',
]

/** The values whose records differ from the last release's, by the reason. */
const CHANGED = {
  'the rule for machinery closes other parts, or opens a shared part in another place': `axios error with a login in the URL,
    got response, undici pool, fastify request, hapi request, hapi response, hapi server, mongoose query, mongoose schema,
    sequelize instance, drizzle query, joi schema, yup schema, cheerio selection, jsdom window, bottleneck limiter,
    s3 client, module`,
  "an error gains its inspect.custom's text": 'mongoose validation error, azure error',
  'an event shows what it carries':
    'jsdom event, undici close event, undici error event, ws close event, ws error event',
  "the runtime's lazy getters do not run": 'file stream, process',
}
const changed = Object.values(CHANGED).flatMap((names) => names.split(/,\s+/))

const observations = observe()

test('the spies work: by default, dozens of values run a getter or toJSON', () => {
  expect(observations.filter(({ usualRuns }) => usualRuns.length).length).toBeGreaterThan(50)
})

test('each value that is said to have changed is in the corpus', () => {
  expect(observations.map(({ name }) => name)).toEqual(expect.arrayContaining(changed))
})

test('lines are counted: a request takes more than ten', () => {
  const { texts } = observations.find(({ name }) => name === 'http request')
  for (const text of Object.values(texts)) expect(countLines(text)).toBeGreaterThan(10)
})

describe.each(observations.map((observation) => [observation.name, observation]))('%s', (name, observation) => {
  const { facts, ownFacts, texts, ownText, everyFormat, inspected, runs, json, releasedJson, rejections } = observation

  test('shows its facts', () => {
    const missing = Object.entries(texts).flatMap(([way, text]) =>
      facts.filter((fact) => !holds(text, fact)).map((fact) => `${way}: ${fact.source ?? fact}`),
    )
    expect(missing, missing.join()).toEqual([])
    for (const fact of ownFacts) expect(ownText).toContain(fact)
  })

  test('runs no getter and no toJSON when both are switched off', () => {
    expect(runs.filter((run) => !NOT_OURS.includes(run))).toEqual([])
  })

  if (!changed.includes(name))
    test("has the last release's record", () => {
      expect(JSON.stringify(json)).toBe(JSON.stringify(releasedJson))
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

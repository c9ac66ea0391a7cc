import {
  appendFileSync,
  closeSync,
  copyFileSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, onTestFinished, test } from 'vitest'
import { IDLE } from '../../../src/cli/chunks.js'
import { readFiles } from '../../../src/cli/files.js'
import { parseFlags } from '../../../src/cli/flags.js'
import type { Item } from '../../../src/cli/item.js'
import { Pipeline } from '../../../src/cli/pipeline.js'
import { Tail } from '../../../src/cli/tail.js'
import { tailStart } from '../../../src/cli/tail-start.js'
import { brief, file, line, START } from './logs.js'
import { FORMS } from './read/forms.js'

/** Writes the files to a new folder, and returns the function that gives their paths. */
function write(files: Record<string, string | Buffer>): (name: string) => string {
  const folder = mkdtempSync(join(tmpdir(), 'debugprint-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return (name) => join(folder, name)
}

async function shown(args: string[]): Promise<Item[]> {
  const flags = parseFlags(args)
  const batches: Item[][] = []
  for await (const items of new Pipeline(flags).run(readFiles(flags))) batches.push(items)
  return batches.flat()
}

describe('several files', () => {
  test('are merged by time, also when they are too many to stay open', async () => {
    const names = Array.from({ length: 210 }, (_, n) => `w-${n}`)
    const path = write(
      Object.fromEntries(names.map((name, n) => [name, file(line(`${n}`, n), line(`${n + 210}`, n + 210))])),
    )
    expect(brief(await shown(names.map(path).reverse()))).toEqual(Array.from({ length: 420 }, (_, n) => `${n}`))
  })

  test.each([
    [
      ['a.1.log', 'a.10.log', 'a.2.log', 'a.log'],
      ['a.10.log', 'a.2.log', 'a.1.log', 'a.log'],
    ],
    [
      ['a.log', 'a.log.1', 'a.log.2.gz'],
      ['a.log.2.gz', 'a.log.1', 'a.log'],
    ],
    [
      ['a.77.1.log', 'a.77.2.log', 'a.77.log', 'a.88.log'],
      ['a.77.2.log', 'a.77.1.log', 'a.77.log', 'a.88.log'],
    ],
    [
      ['a.1.log', 'a.2.log'],
      ['a.1.log', 'a.2.log'],
    ],
  ])('within one millisecond, %j are read as %j', async (names, order) => {
    const path = write(
      Object.fromEntries(names.map((name) => [name, name.endsWith('.gz') ? gzipSync(line(name)) : line(name)])),
    )
    expect(brief(await shown(names.map(path)))).toEqual(order)
  })
})

test('a set that has rolled since its names were given is read whole', async () => {
  const path = write({ 'a.2.log': line('0'), 'a.1.log': line('1'), 'a.log': line('2') })
  expect(brief(await shown(['a.1.log', 'a.log'].map(path)))).toEqual(['0', '1', '2'])
  expect(brief(await shown(['a.1.log', 'a.2.log'].map(path)))).toEqual(['0', '1', '2'])
})

describe('--tail', () => {
  const lines = Array.from({ length: 3000 }, (_, n) =>
    n % 7 === 0 ? `{"other":${n}}` : line({ msg: `${n} ${'x'.repeat(100)}`, context: { id: n % 10 } }, n),
  )

  test.each(['as written', 'CRI, split', 'Docker json-file', 'jq .', 'jq -s .', 'CloudWatch'])(
    'of a large log in the form "%s" is the end of the whole selection',
    async (form) => {
      const path = write({ log: FORMS[form](lines) })('log')
      for (const args of [[], ['--where=id=3', '-C1'], ['--where=id=3', `--until=${START + 500}`]]) {
        const whole = new Tail(4)
        whole.add(await shown([...args, path]))
        expect(await shown([...args, '--tail=4', path])).toEqual(whole.end())
      }
    },
  )

  test('starts near the end', () => {
    const log = file(...lines)
    const fd = openSync(write({ log })('log'), 'r')
    onTestFinished(() => closeSync(fd))
    expect(tailStart(fd, 10, parseFlags([]), false)).toBeGreaterThan(log.length - 70_000)
  })
})

describe('--follow', () => {
  /** Returns the function that gives what has come since its last call. */
  function follow(files: string[]): () => Promise<string[]> {
    const source = readFiles(parseFlags(['--follow', ...files]))
    return async () => {
      const items: Item[] = []
      for (let { value } = await source.next(); value !== IDLE; { value } = await source.next()) items.push(...value)
      return brief(items)
    }
  }

  const empty = (from: string, to: string): void => {
    copyFileSync(from, to)
    truncateSync(from)
  }

  test.each([
    ['renaming', renameSync],
    ['copying and truncating', empty],
  ])('goes on across several rolls by %s between two looks', async (_, move) => {
    const path = write({ 'a.1.log': file(line('0')), 'a.log': file(line('1')) })
    let older = 1
    const roll = (last: string, first: string): void => {
      appendFileSync(path('a.log'), file(line(last)))
      for (let age = older++; age > 0; age--) renameSync(path(`a.${age}.log`), path(`a.${age + 1}.log`))
      move(path('a.log'), path('a.1.log'))
      appendFileSync(path('a.log'), file(line(first)))
    }
    const next = follow(['a.1.log', 'a.log'].map(path))
    expect(await next()).toEqual(['0', '1'])
    roll('2', '3')
    expect(await next()).toEqual(['2', '3'])
    roll('4', '5')
    roll('6', '7')
    roll('8', '9')
    expect([await next(), await next()]).toEqual([['4', '5', '6', '7', '8', '9'], []])
  })
})

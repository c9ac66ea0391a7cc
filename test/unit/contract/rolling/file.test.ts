import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { RollingFile } from '../../../../src/contract/rolling/file.js'
import { type RollingOptions, readOptions } from '../../../../src/contract/rolling/options.js'
import { notices, systemError } from '../../sink/parts.js'

vi.mock('node:fs', async (original) => {
  const real = await original<typeof fs>()
  return { ...real, renameSync: vi.fn(real.renameSync), truncateSync: vi.fn(real.truncateSync) }
})

let folder: string
const opened: RollingFile[] = []
const at = (name: string) => join(folder, name)
const contents = () =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(at(name), 'utf8')]))
const busy = () => {
  throw systemError('EBUSY')
}

function open(options: Partial<RollingOptions> = {}, existing: Record<string, string> = {}): RollingFile {
  for (const [name, text] of Object.entries(existing)) fs.writeFileSync(at(name), text)
  const file = new RollingFile(readOptions({ file: at('d.log'), size: 4, keep: 2, ...options }))
  opened.push(file)
  return file
}

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'debugprint-'))
})

afterEach(() => {
  vi.restoreAllMocks()
  vi.resetAllMocks()
  for (const file of opened.splice(0)) file.close()
  fs.rmSync(folder, { recursive: true })
})

test('a file is filled to the last byte, and the oldest one goes', () => {
  open().append([...'abcdefg'])
  expect(contents()).toEqual({ 'd.2.log': 'c\nd\n', 'd.1.log': 'e\nf\n', 'd.log': 'g\n' })
})

test('a record that is larger than a file gets one to itself', () => {
  open().append(['a', 'too large', 'b'])
  expect(contents()).toEqual({ 'd.2.log': 'a\n', 'd.1.log': 'too large\n', 'd.log': 'b\n' })
})

test('a restart counts what is there, and goes on below a torn line', () => {
  open({ size: 7 }, { 'd.log': 'a\ncu' }).append(['b', 'c'])
  expect(contents()).toEqual({ 'd.1.log': 'a\ncu\nb\n', 'd.log': 'c\n' })
})

test('keep may be 0, and a name needs no extension', () => {
  open({ keep: 0 }).append([...'abc'])
  open({ file: at('bare') }).append([...'abc'])
  expect(contents()).toEqual({ 'd.log': 'c\n', 'bare.1': 'a\nb\n', bare: 'c\n' })
})

test('what a larger keep has left is removed, and no file of another name', () => {
  const others = { 'd.2024.log': 'x', 'd.01.log': 'x', 'd.old.log': 'x', 'd.1.log.gz': 'x', 'dd.1.log': 'x' }
  open({ keep: 1 }, { 'd.log': 'a\nb\n', 'd.1.log': '1', 'd.2.log': '2', 'd.3.log': '3', ...others }).append(['c'])
  expect(contents()).toEqual({ 'd.1.log': 'a\nb\n', 'd.log': 'c\n', ...others })
})

test('a removed folder is made again', () => {
  const file = open()
  fs.rmSync(folder, { recursive: true })
  file.append(['a'])
  expect(contents()).toEqual({ 'd.log': 'a\n' })
})

test('a symbolic link stays, and its file is rolled', () => {
  fs.symlinkSync('real.log', at('d.log'))
  open().append([...'abc'])
  expect(contents()).toEqual({ 'real.1.log': 'a\nb\n', 'real.log': 'c\n', 'd.log': 'c\n' })
})

test('the lock of a process that was killed is taken over', () => {
  fs.mkdirSync(at('d.log.lock'))
  open().append([...'abc'])
  expect(contents()).toEqual({ 'd.1.log': 'a\nb\n', 'd.log': 'c\n' })
})

test('a file that cannot be renamed is copied and emptied', () => {
  vi.mocked(fs.renameSync).mockImplementation(busy)
  open().append([...'abc'])
  expect(contents()).toEqual({ 'd.1.log': 'a\nb\n', 'd.log': 'c\n' })
})

test('while it cannot be emptied either, it grows, with one notice and no cost to older files', () => {
  const told = notices()
  const file = open({ keep: 3 }, { 'd.2.log': 'old\n' })
  vi.mocked(fs.renameSync).mockImplementation(busy)
  vi.mocked(fs.truncateSync).mockImplementation(busy)
  for (const record of 'abcde') file.append([record])
  expect(contents()).toEqual({ 'd.2.log': 'old\n', 'd.log': 'a\nb\nc\nd\ne\n' })
  expect(told).toEqual([expect.stringMatching(/cannot roll .*EBUSY/)])
  vi.mocked(fs.renameSync).mockReset()
  file.append(['f'])
  expect(contents()).toEqual({ 'd.2.log': 'old\n', 'd.1.log': 'a\nb\nc\nd\ne\n', 'd.log': 'f\n' })
})

test('two writers of any batches leave every record once, in order, and no file too large', () => {
  const batches = fc.array(fc.tuple(fc.nat(1), fc.array(fc.string({ unit: 'grapheme', maxLength: 8 }))))
  const check = fc.property(batches, (list) => {
    fs.rmSync(folder, { recursive: true })
    const writers = [0, 1].map(() => open({ size: 40, keep: 1000 }))
    for (const [writer, batch] of list) writers[writer].append(batch)
    const all = contents()
    const texts = Object.keys(all)
      .map((_, age) => all[age ? `d.${age}.log` : 'd.log'])
      .reverse()
    expect(texts.join('')).toBe(list.flatMap(([, batch]) => batch.map((record) => `${record}\n`)).join(''))
    expect(texts.filter((text) => Buffer.byteLength(text) > 40 && text.split('\n').length > 2)).toEqual([])
  })
  fc.assert(check, { seed: 1, numRuns: 25 })
})

test.each([
  [{}, { size: 10 << 20, keep: 3, format: 'ndjson', fsync: false, mode: 0o600 }],
  [
    { size: '1.5 MB', mode: '0640' },
    { size: 3 << 19, mode: 0o640 },
  ],
  [
    { size: '64KiB', mode: 0o644 },
    { size: 65_536, mode: 0o644 },
  ],
])('the options %o mean %o', (options, settings) => {
  expect(readOptions({ file: 'x', ...options })).toMatchObject(settings)
})

test.each([
  ['file', ''],
  ['size', 0],
  ['size', '10 parsecs'],
  ['keep', 1.5],
  ['keep', 'all'],
  ['format', 'pretty'],
  ['fsync', 'yes'],
  ['mode', '999'],
  ['mode', 644],
])('the option %s cannot be %o', (name, value) => {
  expect(() => readOptions({ file: 'x', [name]: value })).toThrow(`the option ${name} must be`)
})

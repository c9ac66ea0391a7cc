import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RecentLines } from '../../../../src/node/history/recent-lines.js'
import { lineOf } from '../../../../src/platform/line.js'

const CAPACITY = 256
const linesIn = (bytes: Buffer) => bytes.toString().split('\n').slice(0, -1)
const texts = fc
  .array(fc.nat(120), { maxLength: 40 })
  .map((sizes) => sizes.map((size, at) => `${at}${'é'.repeat(size)}`))

test('a reader gets the newest whole lines, and the count of the others', () => {
  const property = fc.property(texts, fc.nat(10), (written, skipped) => {
    const ring = RecentLines.allocate(CAPACITY)
    const reader = new RecentLines(ring.memory)
    for (const text of written.slice(0, skipped)) ring.push(lineOf(text))
    const from = reader.end()
    const wanted = written.slice(skipped)
    const positions = wanted.map((text) => ring.push(lineOf(text)))
    const { bytes, lost, position } = reader.read(from, reader.end())
    expect(linesIn(bytes)).toEqual(wanted.slice(lost))
    expect(position).toBe(positions[lost] ?? from.position)
    // Only what would not fit is lost.
    if (lost > 0) expect(bytes.length + Buffer.byteLength(`${wanted[lost - 1]}\n`)).toBeGreaterThan(ring.maxLine)
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})

test('lines that the writer reaches during a read are left out, and counted', () => {
  const property = fc.property(texts, texts, (early, late) => {
    const ring = RecentLines.allocate(CAPACITY)
    const from = ring.end()
    for (const text of early) ring.push(lineOf(text))
    const to = ring.end()
    for (const text of late) ring.push(lineOf(`x${text}`))
    const { bytes, lost } = ring.read(from, to)
    expect(linesIn(bytes)).toEqual(early.slice(lost))
  })
  fc.assert(property, { seed: 2, numRuns: 300 })
})

test('the bytes of a line that is being written already count as overwritten', () => {
  const ring = RecentLines.allocate(CAPACITY)
  const reader = new RecentLines(ring.memory)
  const from = ring.end()
  for (const letter of 'abcd') ring.push(lineOf(letter.repeat(63)))
  const line = lineOf('e'.repeat(99))
  let seen: string[] = []
  const interrupted = {
    getFloat64(at: number, littleEndian: boolean) {
      seen = linesIn(reader.read(from, reader.end()).bytes)
      return line.view.getFloat64(at, littleEndian)
    },
  }
  ring.push({ ...line, view: interrupted as DataView })
  expect(seen).toEqual(['c'.repeat(63), 'd'.repeat(63)])
})

test('the longest line can be read wherever it lies', () => {
  const ring = RecentLines.allocate(CAPACITY)
  const from = ring.end()
  for (const letter of 'abcdefgh') {
    const text = letter.repeat(ring.maxLine - 1)
    ring.push(lineOf(text))
    expect(linesIn(ring.read(from, ring.end()).bytes)).toEqual([text])
  }
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { entrySize, NO_ROOM, Ring } from '../../../../src/node/history/ring.js'
import { type Lines, RingReader } from '../../../../src/node/history/ring-reader.js'
import { type Line, lineOf } from '../../../../src/platform/line.js'

const CAPACITY = 1024
const lineWith = (msg: string) => lineOf(JSON.stringify({ level: 20, time: 1, msg }))
const push = (ring: Ring, line: Line) => ring.push(line, entrySize(line.length))
const messagesIn = ({ chunks }: Lines) =>
  Buffer.concat(chunks)
    .toString()
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line).msg)
const texts = fc
  .array(fc.nat(120), { maxLength: 40, size: 'max' })
  .map((sizes) => sizes.map((size, at) => `${at}${'é'.repeat(size)}`))

test('a reader gets the newest whole lines, and the count of the others', () => {
  const property = fc.property(texts, texts, texts, (earlier, wanted, later) => {
    const ring = new Ring(CAPACITY)
    const reader = new RingReader(ring.memory)
    for (const text of earlier) push(ring, lineWith(text))
    const from = reader.end()
    for (const text of wanted) push(ring, lineWith(text))
    const to = reader.end()
    for (const text of later.slice(0, 2)) push(ring, lineWith(text))
    const lines = reader.read(from, to)
    expect(messagesIn(lines)).toEqual(wanted.slice(lines.lost))
    if (wanted.length > 0 && later.length === 0) expect(lines.count).toBeGreaterThan(0)
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})

test('the bytes of a line that is being written already count as overwritten', () => {
  const ring = new Ring(CAPACITY)
  const reader = new RingReader(ring.memory)
  const from = ring.end()
  for (const letter of 'abcd') push(ring, lineWith(letter.repeat(210)))
  const line = lineWith('e'.repeat(300))
  let seen: string[] = []
  const interrupted = {
    getFloat64(at: number, littleEndian: boolean) {
      seen = messagesIn(reader.read(from, reader.end()))
      return line.view.getFloat64(at, littleEndian)
    },
  }
  push(ring, { ...line, view: interrupted as DataView })
  expect(seen).toEqual(['c'.repeat(210), 'd'.repeat(210)])
})

test('a line that fills the ring can be read wherever the one before ended, and a longer one is refused', () => {
  const ring = new Ring(CAPACITY)
  const from = ring.end()
  const longest = 'x'.repeat(CAPACITY - entrySize(lineWith('').length))
  for (let length = 0; length < 500; length += 50) {
    push(ring, lineWith('y'.repeat(length)))
    push(ring, lineWith(longest))
    expect(push(ring, lineWith(`${longest}12345678`))).toBe(NO_ROOM)
    expect(messagesIn(new RingReader(ring.memory).read(from, ring.end()))).toEqual([longest])
  }
})

test('a line that is moved while a reader looks comes once, and in its place', () => {
  for (let later = 0; later < 40; later++) {
    const ring: Ring = new Ring(CAPACITY, { keeps: (offset) => ring.textAt(offset).includes('kept'), moved() {} })
    const from = ring.end()
    for (const text of ['kept 1', 'a', 'kept 2', 'b']) push(ring, lineWith(text))
    const to = ring.end()
    for (let n = 0; n < later; n++) push(ring, lineWith('kept 3'.slice(n ? 5 : 0)))
    const lines = new RingReader(ring.memory).read(from, to)
    expect(messagesIn(lines).join()).toMatch(/^kept 1(,a)?,kept 2(,b)?$/)
    expect(lines.count + lines.lost).toBe(4)
  }
})

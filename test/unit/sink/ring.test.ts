import fc from 'fast-check'
import { expect, test } from 'vitest'
import { MIN_CAPACITY, Ring, ringMemory, Slot } from '../../../src/sink/ring.js'
import { line, smallRing, take, takeAll } from './parts.js'

test('the memory holds two records of the largest size, and is a power of two', () => {
  const capacities = [4096, 5 << 20].map((maxBytes) => new Ring(ringMemory(maxBytes)).capacity)
  expect(capacities).toEqual([MIN_CAPACITY, 16 << 20])
})

test('a line goes in whole or not at all, up to the last byte', () => {
  const ring = smallRing(16)
  const pushed = ['123456789', '123456', '12345', ''].map((text) => ring.push(line(text)))
  expect([ring.hasRoom(0), ring.hasRoom(1)]).toEqual([true, false])
  expect([pushed, ring.used, takeAll(ring)]).toEqual([[true, false, true, false], 16, '123456789\n12345\n'])
})

test.each([Number.NaN, -1, 0, 2, 2.5, 5])('a line of 4 bytes with the length %s is refused', (length) => {
  const ring = smallRing()
  ring.push(line('a'))
  expect(() => ring.push({ ...line('bad'), length })).toThrow(RangeError)
  ring.push(line('b'))
  expect(takeAll(ring)).toBe('a\nb\n')
})

test('peek gives whole lines within the limit, or one longer line', () => {
  const ring = smallRing()
  for (const text of ['ab', 'cd', 'efghijkl', 'm']) ring.push(line(text))
  expect([6, 5, 1].map((limit) => ring.peek(limit).toString())).toEqual(['ab\ncd\n', 'ab\n', 'ab\n'])
  expect([6, 6, 6, 6].map((limit) => take(ring, limit))).toEqual(['ab\ncd\n', 'efghijkl\n', 'm\n', ''])
})

test('it is crowded above a half', () => {
  const ring = smallRing(16)
  ring.push(line('1234567'))
  expect(ring.isCrowded).toBe(false)
  ring.push(line(''))
  expect(ring.isCrowded).toBe(true)
})

test('counters may wrap around', () => {
  const ring = smallRing()
  ring.set(Slot.Tail, 2 ** 31 - 2)
  ring.set(Slot.Head, -(2 ** 31) + 3)
  expect(ring.used).toBe(5)
  expect([ring.hasReached(Slot.Head, 2 ** 31 - 2), ring.hasReached(Slot.Tail, -(2 ** 31) + 3)]).toEqual([true, false])
})

test('a consumer on the same memory gets what was pushed, however often the ring wraps', () => {
  const steps = fc.array(fc.oneof(fc.string({ unit: 'grapheme', maxLength: 20 }), fc.integer({ min: 1, max: 80 })), {
    minLength: 50,
  })
  const check = fc.property(steps, (list) => {
    const producer = smallRing()
    const consumer = new Ring(producer.memory)
    let pushed = ''
    let taken = ''
    for (const step of list) {
      if (typeof step === 'number') taken += take(consumer, step)
      else if (producer.push(line(step))) pushed += `${step}\n`
    }
    expect(taken + takeAll(consumer)).toBe(pushed)
  })
  fc.assert(check, { seed: 1, numRuns: 40 })
})

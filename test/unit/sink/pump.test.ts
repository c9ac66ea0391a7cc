import { afterEach, expect, test, vi } from 'vitest'
import { Holder, pump } from '../../../src/sink/pump.js'
import { type Ring, Slot, State } from '../../../src/sink/ring.js'
import { line, notices, scriptedOutlet, smallRing, systemError } from './parts.js'

afterEach(() => vi.restoreAllMocks())

function ringWith(...texts: string[]): Ring {
  const ring = smallRing()
  for (const text of texts) ring.push(line(text))
  return ring
}

test('it writes whole lines in batches, and frees the lock', () => {
  const ring = ringWith('ab', 'cd', 'ef')
  const outlet = scriptedOutlet([], 7)
  expect([pump(ring, outlet, 'out'), pump(ring, outlet, 'out')]).toEqual([true, false])
  expect([outlet.writes, ring.used, ring.get(Slot.Lock)]).toEqual([['ab\ncd\n', 'ef\n'], 0, Holder.Nobody])
})

test('lines that arrive meanwhile wait for the next call', () => {
  const ring = ringWith('ab')
  const later = ['cd']
  const write = (_bytes: Buffer, length: number): number => {
    for (const text of later.splice(0)) ring.push(line(text))
    return length
  }
  pump(ring, { batch: 64, write }, 'out')
  expect(ring.used).toBe(3)
})

test("it leaves the other thread's lock alone, and takes back its own", () => {
  const ring = ringWith('a')
  ring.set(Slot.Lock, Holder.Thread)
  expect([pump(ring, scriptedOutlet(), 'out'), ring.get(Slot.Lock)]).toEqual([false, Holder.Thread])
  expect(pump(ring, scriptedOutlet(), 'out', Holder.Thread)).toBe(true)
})

test('a hold lets a line that is partly written finish, and stops the next', () => {
  const ring = ringWith('abcd', 'efgh')
  const outlet = scriptedOutlet([2, 0], 5)
  pump(ring, outlet, 'out')
  ring.set(Slot.Hold, 1)
  pump(ring, outlet, 'out')
  expect([outlet.writes, ring.used]).toEqual([['ab', 'cd\n'], 5])
})

test('a newline that is needed is written once, when there is room', () => {
  const ring = ringWith('ab', 'cd')
  const outlet = scriptedOutlet([0], 3)
  ring.set(Slot.NeedsNewline, 1)
  expect([pump(ring, outlet, 'out'), pump(ring, outlet, 'out')]).toEqual([false, true])
  expect(outlet.writes).toEqual(['\n', 'ab\n', 'cd\n'])
})

test('failed writes lose their own lines, with one notice, and the next starts on a fresh line', () => {
  const told = notices()
  const outlet = scriptedOutlet([1, systemError('ENOSPC'), 1, systemError('EIO')], 3)
  pump(ringWith('ab', 'cd', 'ef'), outlet, 'out')
  expect(outlet.writes).toEqual(['a', '\n', 'ef\n'])
  expect(told).toEqual(['debugprint: cannot write to out, so records are being lost: ENOSPC\n'])
})

test('a reader that has gone ends the ring in silence', () => {
  const told = notices()
  const ring = ringWith('ab', 'cd')
  const outlet = scriptedOutlet([systemError('EPIPE')], 3)
  pump(ring, outlet, 'out')
  expect([ring.get(Slot.State), ring.used, outlet.writes, told]).toEqual([State.Ended, 0, [], []])
})

test('a full stack loses nothing', () => {
  const ring = ringWith('ab')
  expect(() => pump(ring, scriptedOutlet([new RangeError('stack')]), 'out')).toThrow('stack')
  expect([ring.used, ring.get(Slot.Lock)]).toEqual([3, Holder.Nobody])
})

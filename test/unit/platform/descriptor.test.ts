import { expect, test } from 'vitest'
import { pipeBatch, writeAll } from '../../../src/platform/descriptor.js'
import { scriptedOutlet } from '../sink/parts.js'

test('a batch for a pipe is what the system keeps in one piece', () => {
  expect(['linux', 'darwin', 'freebsd'].map((platform) => pipeBatch(platform))).toEqual([4096, 512, 512])
})

test('writeAll writes whole lines within the batch, and waits for room', () => {
  const outlet = scriptedOutlet([0, 0], 6)
  writeAll(outlet, Buffer.from('ab\ncd\nef\na longer line\nrest'))
  expect(outlet.writes).toEqual(['ab\ncd\n', 'ef\n', 'a longer line\n', 'rest'])
})

test('writeAll gives up after its timeout', () => {
  const outlet = scriptedOutlet(Array(100).fill(0))
  writeAll(outlet, Buffer.from('ab\n'), 16)
  expect(outlet.writes).toEqual([])
})

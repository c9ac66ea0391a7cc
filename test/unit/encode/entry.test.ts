import { expect, test } from 'vitest'
import { isValueCall } from '../../../src/encode/entry.js'
import { entryOf } from './calls.js'

test.each<[unknown[], boolean]>([
  [[], false],
  [[{ a: 1 }], true],
  [['ready'], false],
  [[7, 'caption'], true],
  [['text', 'caption'], true],
  [['100%% sure', 'caption'], true],
  [['/q?x=%d0%b0', 'caption'], true],
  [['/q?x=%fA', 'caption'], true],
  [['took %d', 'long'], false],
  [['took %dms', 'long'], false],
  [['%s0', 'a'], false],
  [['own %h', 'a'], false],
  [['response', {}], false],
  [[1, 'a', 'b'], false],
])('whether %j is a value call: %s', (args, isValue) => {
  expect(isValueCall(args, entryOf({}, {}, { h: String }).origin)).toBe(isValue)
})

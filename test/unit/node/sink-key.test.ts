import { inspect } from 'node:util'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { keyOf } from '../../../src/node/sink-key.js'

const fileKey = (path: string) => keyOf({ kind: 'file', address: { path } })
/** How the first release makes a key. */
const releasedKey = (address: object) =>
  `to ${inspect(address, { depth: null, maxArrayLength: null, maxStringLength: null })}`

test("a file's key is the released one, at every length", () => {
  for (let length = 0; length < 200; length++) {
    for (const start of ['/', 'C:\\logs\\']) {
      const path = start + 'x'.repeat(length)
      expect(fileKey(path)).toBe(releasedKey({ path }))
    }
  }
})

test('and with any characters', () => {
  const paths = fc.oneof(fc.string({ maxLength: 90, size: 'max' }), fc.string({ unit: 'binary-ascii' }))
  const check = fc.property(paths, (path) => fileKey(path) === releasedKey({ path }))
  fc.assert(check, { seed: 1, numRuns: 300 })
})

test("a socket's key is the released one", () => {
  const address = { protocol: 'tcp', host: 'localhost', port: 1 } as const
  expect(keyOf({ kind: 'socket', address })).toBe(releasedKey(address))
})

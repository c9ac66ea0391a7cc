import { expect, test } from 'vitest'
import { encoded, shown } from './calls.js'

/** A promise that tells whether anyone has attached a handler: `then` makes its result with the same class. */
function watched(): { promise: Promise<void>; isHandled(): boolean } {
  let made = 0
  class Watched extends Promise<void> {
    constructor(executor: () => void) {
      super(executor)
      made++
    }
  }
  return { promise: new Watched(() => {}), isHandled: () => made > 1 }
}

test.each<[string, boolean, (promise: Promise<void>) => unknown]>([
  ['toJSON returns', true, (promise) => ({ toJSON: () => promise })],
  [
    'a getter returns within plain data',
    true,
    (promise) => Object.defineProperty({}, 'a', { enumerable: true, get: () => ({ b: [promise] }) }),
  ],
  [
    "a Proxy's trap returns",
    true,
    (promise) => new Proxy({ a: 1 }, { get: (target, key) => (key === 'a' ? promise : Reflect.get(target, key)) }),
  ],
  ['is in a field', false, (promise) => ({ promise })],
  [
    'a getter takes from a field',
    false,
    (promise) => Object.defineProperty({ promise }, 'a', { enumerable: true, get: () => promise }),
  ],
  ['toJSON takes from a field', false, (promise) => ({ state: { promise }, toJSON: () => [promise] })],
])('whether a promise that %s gets a handler: %s', (_, isHandled, wrap) => {
  const watch = watched()
  encoded(wrap(watch.promise))
  expect(watch.isHandled()).toBe(isHandled)
})

test('a class without a name goes by the nearest one that has a name', () => {
  class Message {}
  class HttpError extends Error {}
  const extended = (Base: new (message?: string) => object) => class extends Base {}
  expect(shown(new (extended(extended(Message)))())).toBe('Message {}')
  expect(shown(new (extended(Object))())).toBe('(anonymous) {}')
  expect(shown(new (extended(HttpError))('gone'))).toMatch(/^HttpError: gone\n/)
})

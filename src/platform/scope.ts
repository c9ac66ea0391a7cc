import type { AsyncLocalStorage } from 'node:async_hooks'
import { builtin } from './builtin.js'

/** A store whose value follows awaits and timers. */
export function createScope<Store>(): AsyncLocalStorage<Store> {
  return new (builtin('async_hooks').AsyncLocalStorage)()
}

// Tells Node's own modules and classes from the program's. No module is loaded for it, and no getter runs.
import { builtin } from '../../platform/builtin.js'
import { isObject, storedIn } from '../probe.js'

const known = new WeakSet<object>()
let modulesSeen = -1

/** Adds a module or the global object, and the prototypes of its classes. */
function add(holder: object): void {
  known.add(holder)
  for (const key of Object.getOwnPropertyNames(holder)) {
    const member = /^[A-Z]/.test(key) ? storedIn(holder, key) : undefined
    const prototype = typeof member === 'function' && storedIn(member, 'prototype')
    if (isObject(prototype)) known.add(prototype)
  }
  const prototype = storedIn(holder, 'prototype')
  if (isObject(prototype)) known.add(prototype)
}

export function isRuntime(value: object): boolean {
  // Not documented. Without it, only the global object and `process` are known.
  const loaded = (process as { moduleLoadList?: string[] }).moduleLoadList ?? []
  if (modulesSeen !== loaded.length) {
    for (const line of loaded.slice(Math.max(modulesSeen, 0))) {
      const name = /^NativeModule (?!internal\/|_)(.+)/.exec(line)?.[1]
      try {
        if (name) add(builtin(name as 'util'))
      } catch {
        // It is not for programs to load.
      }
    }
    modulesSeen = loaded.length
    known.add(process)
    add(globalThis)
  }
  return known.has(value)
}

// Finds out whether logging a value runs a getter or a `toJSON`, by putting a spy on each that the value leads to.
import { types } from 'node:util'

const MAX_OBJECTS = 5000

/** `value`, its prototypes, and the objects that they hold, nearest first. Nothing of the program's runs. */
function reachableFrom(value) {
  const objects = new Set([value])
  for (const object of objects) {
    if (Object(object) !== object || types.isProxy(object) || ArrayBuffer.isView(object)) continue
    if (object === globalThis || objects.size > MAX_OBJECTS) continue
    objects.add(Object.getPrototypeOf(object))
    for (const key of Reflect.ownKeys(object)) objects.add(Object.getOwnPropertyDescriptor(object, key).value)
    if (types.isMap(object)) Map.prototype.forEach.call(object, (member) => objects.add(member))
    if (types.isSet(object)) Set.prototype.forEach.call(object, (member) => objects.add(member))
  }
  return [...objects].filter((object) => Object(object) === object && !types.isProxy(object) && object !== globalThis)
}

const isNative = (method) => Function.prototype.toString.call(method).endsWith('{ [native code] }')

/**
 * The names of the getters and `toJSON` methods that `log` runs. A class's `inspect.custom` is still called, and
 * what that runs does not count.
 */
export function runsDuring(log, value) {
  const runs = new Set()
  const originals = []
  let customDepth = 0
  for (const object of reachableFrom(value)) {
    if (ArrayBuffer.isView(object)) continue
    for (const key of Reflect.ownKeys(object)) {
      const member = Object.getOwnPropertyDescriptor(object, key)
      const isCustom = key === Symbol.for('nodejs.util.inspect.custom')
      const slot = member.get ? 'get' : 'value'
      const method = member[slot]
      if (!member.configurable || typeof method !== 'function' || isNative(method)) continue
      if (!member.get && key !== 'toJSON' && !isCustom) continue
      function spy(...args) {
        const step = Number(isCustom && !member.get)
        if (!step && !customDepth) runs.add(`${object.constructor?.name}.${String(key)}`)
        customDepth += step
        try {
          return method.apply(this, args)
        } finally {
          customDepth -= step
        }
      }
      originals.push([object, key, member])
      Object.defineProperty(object, key, { ...member, [slot]: spy })
    }
  }
  runs.clear()
  log()
  const names = [...runs]
  for (const [object, key, member] of originals) Reflect.defineProperty(object, key, member)
  return names
}

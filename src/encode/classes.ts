// What an object's class says about it. Programs log the same classes again and again, so the answers are kept.
import { getterOf, isNative, type Loose, MAX_PROTOTYPES, storedIn, word } from './probe.js'

export interface Class {
  /** `Object` for plain data of any realm. */
  name: string
  /** The built-in class that it extends, even if it claims a brand of its own. */
  base: 'Error' | 'Map' | 'Set' | 'Date' | undefined
}

const NO_CLASS: Class = { name: 'Object', base: undefined }
const classes = new WeakMap<object, Class>()
const gettersOfClasses = new WeakMap<object, string[]>()

/** `prototype` and those above it. */
export function chainFrom(prototype: object | null): object[] {
  const chain: object[] = []
  for (let at = prototype; at && chain.length < MAX_PROTOTYPES; at = Object.getPrototypeOf(at)) chain.push(at)
  return chain
}

export function classOf(value: object, prototype: object | null, mayRunGetters = true): Class {
  if (!prototype) return NO_CLASS
  const known = classes.get(prototype) ?? findClass(value, prototype, mayRunGetters)
  if (known.name !== 'Object') return known
  // Some classes have a bare object for a prototype, and put `constructor` on each instance.
  const own = storedIn(value, 'constructor')
  const name = typeof own === 'function' && own.prototype === prototype ? storedIn(own, 'name') : undefined
  return typeof name === 'string' ? { name: word(name || '(anonymous)'), base: known.base } : known
}

export function className(value: object, mayRunGetters?: boolean): string {
  return classOf(value, Object.getPrototypeOf(value), mayRunGetters).name
}

function findClass(value: object, prototype: object, mayRunGetters: boolean): Class {
  let isComputed = false
  const member = (holder: unknown, key: string): unknown => {
    const hasGetter = Object(holder) === holder && getterOf(holder as object, key) !== undefined
    isComputed ||= hasGetter
    return hasGetter && !mayRunGetters ? '' : (holder as Loose | undefined)?.[key]
  }
  const nameOf = (at: object): unknown => member(member(at, 'constructor') || { name: '' }, 'name')
  let name = getterOf(prototype, 'constructor') || (prototype as Loose).constructor ? nameOf(prototype) : undefined
  // A class that a factory or a mixin made often has no name. It goes by the nearest class above it that has one.
  if (name === '') {
    const names = chainFrom(prototype).map(nameOf)
    name = names.find((found) => found && typeof found === 'string' && found !== 'Object') ?? '(anonymous)'
  }
  const base = ([Error, Map, Set, Date] as const).find((builtIn) => value instanceof builtIn)
  const found: Class = {
    name: typeof name === 'string' ? word(name) : 'Object',
    base: base === Error ? 'Error' : base === Map ? 'Map' : base === Set ? 'Set' : base && 'Date',
  }
  if (!isComputed) classes.set(prototype, found)
  return found
}

/** The keys of the getters that `prototype` itself has, if `accepts` them. */
export function gettersOn(prototype: object, accepts: (getter: PropertyDescriptor) => boolean | undefined): string[] {
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype))
  return members.flatMap(([key, member]) => (member.get && key !== '__proto__' && accepts(member) ? [key] : []))
}

/** The getters that an object has from the program's own classes. */
export function classGetters(value: object, isRuntime?: (prototype: object) => boolean): string[] {
  const prototype = Object.getPrototypeOf(value)
  if (!prototype) return []
  let keys = gettersOfClasses.get(prototype)
  if (!keys) {
    const own = chainFrom(prototype).filter((at) => !isRuntime?.(at))
    keys = [...new Set(own.flatMap((at) => gettersOn(at, ({ get }) => !isNative(get as object))))]
    gettersOfClasses.set(prototype, keys)
  }
  return keys.filter((key) => !Object.hasOwn(value, key))
}

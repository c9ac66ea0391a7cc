import type { Json } from '../record/record.js'
import { type Describe, MAX_SEARCHED_ARRAY, type Walk } from './walk.js'
import { describeXml } from './xml.js'

/** An object whose members are not known beforehand. */
type Loose = Record<PropertyKey, unknown>
type Sized<Item> = Iterable<Item> & { size?: number }

const ERROR_MEMBERS: readonly PropertyKey[] = ['name', 'message', 'stack', 'cause', 'errors']

/** The name of an object's class; `Object` for plain data of any realm. */
export function className(value: object): string {
  const name = Object.getPrototypeOf(value)?.constructor?.name
  return typeof name === 'string' ? name || '(anonymous)' : 'Object'
}

/** The built-in kind that an object claims to be. Unlike `instanceof`, this holds across realms. */
export function brandOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

/** An object's own fields, as a class instance's unless `name` is `Object`. */
export function describeFields(value: object, walk: Walk, name: string, keys = walk.keys(value)): Json {
  if (name === 'Object') return walk.closed(name, keys.length, 'fields') ?? walk.fields(value, keys)
  walk.instances++
  return (
    walk.closed(name, keys.length, 'fields') ??
    walk.tag('instance', { name: walk.word(name), fields: walk.fields(value, keys) })
  )
}

/** Describes every object. What only a platform knows, `special` tries before `toJSON`, and `custom` after it. */
export function createDescriber(special?: Describe, custom?: Describe): Describe {
  return (value, walk) => {
    const prototype = Object.getPrototypeOf(value)
    const plain = prototype === Object.prototype
    const name = plain ? 'Object' : prototype === Array.prototype ? 'Array' : className(value)
    if (Array.isArray(value)) return describeArray(value, walk, name)
    if (!plain) {
      const known = special?.(value, walk) ?? describeBuiltIn(value, walk, name)
      const found = known ?? (name !== 'Object' && describeXml(value, walk))
      if (found) return found
    }
    const { toJSON } = value as Loose
    if (typeof toJSON === 'function') return describeStandIn(value, toJSON.call(value, ''), walk, name)
    const shown = custom?.(value, walk)
    return shown === undefined ? describeFields(value, walk, name) : shown
  }
}

/** What an object asked to be shown as. */
export function describeStandIn(value: object, standIn: unknown, walk: Walk, name: string): Json {
  if (standIn === value) return describeFields(value, walk, name)
  if (typeof standIn !== 'object' || !standIn) return walk.take(standIn)
  // As in JSON.stringify, `toJSON` is not asked twice: a copy of the object often carries it along.
  const again = typeof (standIn as Loose).toJSON === 'function' && className(standIn) === 'Object'
  return again ? describeFields(standIn, walk, 'Object') : (walk.closed(name, 1, 'values') ?? walk.take(standIn))
}

function describeArray(array: unknown[], walk: Walk, name: string): Json {
  const size = array.length
  const keys = size > MAX_SEARCHED_ARRAY ? [] : walk.limits.showHidden ? walk.keys(array) : Object.keys(array)
  // Indices come first, so the last key tells whether there are others.
  const named = keys.at(-1) === `${size - 1}` ? [] : keys.filter((key) => !/^\d+$/.test(String(key)))
  const closed = walk.closed(name, size + named.length, 'items')
  if (closed) return closed
  const items = walk.elements(array)
  if (name === 'Array' && !named.length) return items
  return walk.tag('array', { name: walk.word(name), size, items, fields: someFields(array, walk, named) })
}

function someFields(value: object, walk: Walk, keys = walk.keys(value)): Json | undefined {
  if (!keys.length) return undefined
  const closed = walk.closed('Object', keys.length, 'fields')
  return closed ? { '$js:…': closed } : walk.fields(value, keys)
}

function describeBuiltIn(value: object, walk: Walk, name: string): Json | undefined {
  const brand =
    value instanceof Error ? 'Error' : value instanceof Map ? 'Map' : value instanceof Set ? 'Set' : brandOf(value)
  const take = (item: unknown): Json => walk.take(item)
  const tag = (kind: string, members?: Record<string, Json | undefined>): Json =>
    walk.tag(kind, { name: walk.word(name), ...members })

  if (typeof value === 'function') {
    walk.instances++
    const type = /^class\b/.test(Function.prototype.toString.call(value)) ? 'class' : brand
    const own = typeof value.name === 'string' ? value.name : ''
    return walk.tag('function', { type: walk.word(type), name: walk.word(own), fields: someFields(value, walk) })
  }
  if (ArrayBuffer.isView(value) || /^(Shared)?ArrayBuffer$/.test(brand)) {
    const view = value as Uint8Array
    const most = Math.min(walk.limits.maxBinary, view.byteLength)
    if (view.BYTES_PER_ELEMENT && name !== 'Buffer') {
      const items = walk.list(view.subarray(0, most / view.BYTES_PER_ELEMENT), view.length, take)
      return tag('array', { size: view.length, items })
    }
    const bytes = most
      ? new Uint8Array(view.buffer ?? view, view.byteOffset, Math.max(0, Math.min(most, walk.room / 4)))
      : []
    const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
    walk.room -= hex.length + 2
    return tag('binary', { size: view.byteLength, hex })
  }
  switch (brand) {
    case 'Error':
    case 'DOMException':
      return describeError(value as Loose, walk, name)
    case 'Date':
    case 'RegExp': {
      const text = brand === 'Date' ? Date.prototype.toJSON.call(value) : RegExp.prototype.toString.call(value)
      return walk.tag(brand, { value: walk.take(text), fields: someFields(value, walk) })
    }
    case 'Set': {
      const { size } = value as Set<unknown>
      return (
        walk.closed(name, size, 'items') ??
        tag('Set', { size, items: walk.list(value as Set<unknown>, size, take), fields: someFields(value, walk) })
      )
    }
    case 'Map':
    case 'Headers':
    case 'URLSearchParams':
    case 'FormData': {
      const pairs = value as Sized<[unknown, unknown]>
      const size = pairs.size ?? [...pairs].length
      const pair = ([key, item]: [unknown, unknown]): Json => {
        walk.room -= 3
        return [take(key), typeof key === 'string' && walk.limits.hides?.(key) ? walk.tag('redacted') : take(item)]
      }
      return (
        walk.closed(name, size, 'items') ??
        tag('Map', {
          size,
          entries: walk.list(pairs, size, pair),
          fields: brand === 'Map' ? someFields(value, walk) : undefined,
        })
      )
    }
    case 'Number':
    case 'String':
    case 'Boolean':
    case 'BigInt':
    case 'Symbol':
      return tag('boxed', { value: take(value.valueOf()) })
    case 'URL':
      return describeFields({ href: maskUrl(`${value}`, walk) }, walk, name)
    case 'Promise':
      return tag('Promise')
  }
  // Reading an iterator would use it up.
  if (/^Weak(Map|Set|Ref)$|Iterator$|Generator$/.test(brand)) return walk.tag('opaque', { name: walk.word(brand) })
}

/** A URL or a request path, without a password or query parameters that are secrets. */
export function maskUrl(url: string, { limits: { hides } }: Walk): string {
  if (!hides) return url
  return url
    .replace(/^(\w+:\/\/[^/:@]*:)[^/@]*@/, (all, start) => (hides('password') ? `${start}[redacted]@` : all))
    .replace(/([?&#][^=&#?]*=)[^&#]*/g, (all, start: string) =>
      [...new URLSearchParams(start.slice(1)).keys()].some(hides) ? `${start}[redacted]` : all,
    )
}

function describeError(error: Loose, walk: Walk, name: string): Json {
  const closed = walk.closed(name, 1, 'errors')
  if (closed) return closed
  const text = (key: string): Json => {
    try {
      return walk.text(walk.limits.hides?.(key) ? '[redacted]' : String(error[key] ?? ''))
    } catch (thrown) {
      return `[threw ${walk.thrown(thrown).text}]`
    }
  }
  const member = (key: string): Json | undefined => (key in error ? walk.member(error, key) : undefined)
  const title = text('name')
  return walk.tag('Error', {
    name: title,
    class: name === title || name === 'Error' ? undefined : walk.word(name),
    message: text('message'),
    // The stack repeats the message.
    stack: (!walk.limits.hides?.('message') && text('stack')) || undefined,
    fields: someFields(
      error,
      walk,
      walk.keys(error).filter((key) => !ERROR_MEMBERS.includes(key)),
    ),
    cause: member('cause'),
    errors: member('errors'),
  })
}

// The objects of the web platform, which all runtimes have. They keep their state in getters.
import { chainFrom, gettersOn } from '../classes.js'
import { isEnumerable, isNative, reallyHas, storedIn } from '../probe.js'
import type { Member, Reader } from '../reader.js'

const FETCH_MEMBERS = {
  Request: 'method url headers bodyUsed',
  Response: 'status statusText ok url redirected headers bodyUsed',
}
/** These say nothing about an event, or lead to the whole window. */
const EVENT_NOISE = /^(isTrusted|view)$/

/** Returns undefined for a brand that has no rule here. */
export function readWebObject(value: object, reader: Reader, name: string, brand: string): Member | undefined {
  switch (brand) {
    case 'Headers':
    case 'URLSearchParams':
    case 'FormData': {
      // Not all of them know their size, and their fields are machinery.
      const pairs = [...(value as Iterable<unknown>)]
      const size = pairs.length
      return reader.tag({ $js: 'Map', name, size, entries: reader.list('entries', pairs, size) }, name, 'items', size)
    }
    case 'URL': {
      const href = `${value}`
      const added = Object.keys(value).filter((key) => key[0] !== '_' && key !== 'href')
      if (!added.length) return reader.view({ href }, name, ['href'])
      reader.outcomes.once(value, 'href', () => href)
      return reader.view(value, name, ['href', ...added])
    }
    case 'Request':
    case 'Response': {
      const members = FETCH_MEMBERS[brand].split(' ').filter((key) => reallyHas(value, key))
      const keys = [...new Set([...members, ...Object.keys(value)])]
      // What it keeps under symbol keys is the same again, in the form that its implementation needs.
      const symbols = Object.getOwnPropertySymbols(value).filter((key) => isEnumerable(value, key))
      return reader.view(value, name, keys, keys.length + symbols.length)
    }
  }
  return brand.endsWith('Event') ? readEvent(value, reader, name) : undefined
}

/** An event shows its type, and what its class and the program have added to the flags that all events have. */
function readEvent(event: object, reader: Reader, name: string): Member | undefined {
  const getters = chainFrom(Object.getPrototypeOf(event)).map((at) => gettersOn(at, ({ enumerable }) => enumerable))
  const base = getters.findLastIndex((keys) => keys.includes('type'))
  if (base < 0) return undefined
  const carried = getters.slice(0, base).flat()
  const added = [...carried, ...Object.keys(event)].filter((key) => !EVENT_NOISE.test(key))
  // A bare one is left to the runtime, if that has a way to show it.
  if (!added.length && reader.platform.custom) return undefined
  return reader.view(event, name, [...new Set(['type', ...added])])
}

/** A page's File, Blob and the like have no fields. Their attributes are the enumerable getters that the runtime gave them. */
export function readHostObject(value: object, reader: Reader, name: string): Member | undefined {
  if (value === globalThis || storedIn(value, Symbol.toStringTag)) return undefined
  const attributes = chainFrom(Object.getPrototypeOf(value)).flatMap((prototype) =>
    gettersOn(prototype, ({ enumerable, get }) => enumerable && isNative(get as object)),
  )
  return attributes.length ? reader.view(value, name, [...new Set([...attributes, ...reader.keys(value)])]) : undefined
}

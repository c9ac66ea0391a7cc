// What Node knows about values beyond the language: promises, iterators, HTTP messages and `inspect.custom`.
import { builtin } from '../platform/builtin.js'
import type { Limits } from '../record/limits.js'
import type { Json } from '../record/record.js'
import { showInText } from '../render/message.js'
import { someFields } from './built-ins.js'
import { Encoder, type Platform } from './encoder.js'
import { Tape } from './fast/tape.js'
import { TapeEncoder } from './fast/tape-encoder.js'
import { outlineView } from './http-views.js'
import { outlineFields, outlineReplacement, outlineText } from './kinds.js'
import { createPruner } from './machinery.js'
import { cut, type Member, Outline, tag } from './outline.js'
import { hasNamedKeys, peekIterator, peekPromise, peekProxy, promiseText } from './peek.js'
import { className, INSPECT_CUSTOM, isObject, word } from './probe.js'
import type { Reader } from './reader.js'

// Catching the items of an iterator is slow, and it is not done by turns as for a list.
const MAX_ITERATOR_ITEMS = 1000
/** The outcome of an `inspect.custom` that has not returned yet. */
const RUNNING = { value: Symbol('running') }

function outlinePromise(promise: object, reader: Reader, name: string): Member {
  const peeked = peekPromise(promise)
  // Others only claim to be one.
  if (!peeked) return outlineFields(reader.fields(promise, reader.keys(promise)), name)
  const { state, result } = peeked
  // Its symbol keys are the bookkeeping of async hooks.
  const fields = someFields(promise, reader, Object.keys(promise))
  if (!('result' in peeked)) {
    const printed = state !== 'pending' && !reader.limits.hides && promiseText(promise)
    return tag({ $js: 'Promise', name, text: word(printed || `<${state}>`), state, fields }, name)
  }
  const member = reader.part(result, 'result')
  // For readers that know neither `state` nor `result`.
  const brief = isObject(result)
    ? `[${reader.attempt(() => className(result))}]`
    : showInText(briefly(reader.take(result)), true)
  const text = word(state === 'rejected' ? `<rejected> ${brief}` : brief)
  return tag({ $js: 'Promise', name, text, state, result: member, fields }, name, isObject(result) ? 1 : 0)
}

function briefly(member: Member): Json {
  return member instanceof Outline ? cut(1, 'values') : typeof member === 'string' ? word(member) : member
}

function outlineSpecial(value: object, reader: Reader, name: string, brand: string): Member | undefined {
  if (typeof value === 'function') return outlineCustom(value, reader, 'Function')
  if (brand === 'Promise') return outlinePromise(value, reader, name)
  if (brand === 'WeakRef') {
    const items = reader.list('items', [WeakRef.prototype.deref.call(value)], 1)
    return tag({ $js: 'opaque', name: brand, size: 1, items }, brand, 1, 'items')
  }
  if (!brand.endsWith('Iterator')) return outlineView(value, reader, name)
  const peeked = peekIterator(value, MAX_ITERATOR_ITEMS)
  // Node's other iterators print themselves, secrets and all.
  if (!peeked) return reader.limits.hides ? undefined : outlineCustom(value, reader, name)
  const { items, size } = peeked
  return tag({ $js: 'opaque', name: brand, size, items: reader.list('items', items, size) }, brand, size, 'items')
}

function outlineCustom(value: object, reader: Reader, name: string, isNamed?: boolean): Member | undefined {
  const custom = reader.method(value, INSPECT_CUSTOM)
  const { inspect } = builtin('util')
  // As in Node, a class's prototype is not taken for one of its instances.
  if (
    !custom ||
    custom === inspect ||
    Object.getOwnPropertyDescriptor(value, 'constructor')?.value?.prototype === value
  )
    return undefined
  const { limits, outcomes } = reader
  if (limits.instanceDepth < 0) return cut(1, 'values', { name })
  const depth = Math.min(limits.depth - reader.level, limits.instanceDepth)
  const options = { ...inspect.defaultOptions, depth, colors: false, stylize: (text: string) => text }
  // What the class shows through the function that it is handed stays within our limits and redaction.
  const innerLimits = { ...limits, instanceDepth: limits.instanceDepth - 1 }
  let room = reader.room / 2
  const ours = (inner: unknown): string => {
    const { shown, size } = new Encoder(innerLimits, NODE, outcomes).encode(inner, room, [])
    room -= size
    return showInText(shown, true)
  }
  const shown = reader.once(value, custom, () => {
    reader.remember(value, custom, RUNNING)
    return custom.call(value, depth, options, Object.assign(ours, inspect))
  })
  if (shown === RUNNING.value) return { $js: 'cycle', up: 1 }
  if (typeof shown === 'string') return outlineText(shown, reader, name, isNamed)
  return shown === value ? undefined : outlineReplacement(shown, reader, name)
}

const NODE: Platform = {
  special: outlineSpecial,
  custom: outlineCustom,
  targetOf: peekProxy,
  hasNamedKeys,
  createPruner,
}

/** The encoder for one record. `tape` is given if reading its values has begun. */
export function describeInNode(limits: Limits, tape = new Tape()): Encoder {
  return new TapeEncoder(limits, NODE, tape)
}

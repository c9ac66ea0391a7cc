// What Node knows about values beyond the language: promises, iterators, HTTP messages and `inspect.custom`.
import type { Limits } from '../../record/limits.js'
import type { Json } from '../../record/record.js'
import { showInText } from '../../render/pieces.js'
import { className } from '../classes.js'
import { Encoder } from '../encoder.js'
import { DEFAULT_INSTANCE_DEPTH, Machinery } from '../plan/machinery.js'
import { isObject, word } from '../probe.js'
import type { Member, Platform, Reader } from '../reader.js'
import { cut, type Fields, scalarOf } from '../tags.js'
import { readView } from './http-views.js'
import { customErrorText, readCustom } from './inspect-custom.js'
import { hasNamedKeys, peekIterator, peekPromise, peekProxy, promiseText } from './peek.js'
import { isRuntime } from './runtime-objects.js'

// Catching the items of an iterator is slow, and it is not done by turns as for a list.
const MAX_ITERATOR_ITEMS = 1000
const MAX_BRIEF_DIGITS = 64

function readPromise(promise: object, reader: Reader, name: string): Member {
  const peeked = peekPromise(promise)
  // Others only claim to be one.
  if (!peeked) return reader.view(promise, name, reader.keys(promise))
  const { state, result } = peeked
  const tag: Fields = { $js: 'Promise', name, text: '', state }
  if ('result' in peeked) {
    // For readers that know neither `state` nor `result`.
    tag.text = word((state === 'rejected' ? '<rejected> ' : '') + briefly(result, reader))
    reader.put(tag, 'result', result, 'result')
  } else tag.text = word((state !== 'pending' && !reader.limits.redactor && promiseText(promise)) || `<${state}>`)
  // Its symbol keys are the bookkeeping of async hooks.
  return reader.tag(reader.withFields(tag, promise, Object.keys(promise)), name, 'values', isObject(result) ? 1 : 0)
}

function briefly(result: unknown, reader: Reader): string {
  try {
    if (isObject(result)) return `[${className(result, false)}]`
  } catch {
    // A Proxy threw.
    return '[Object]'
  }
  let json: Json = typeof result === 'string' ? word(reader.mask(result)) : scalarOf(result)
  if (typeof result === 'bigint' || typeof result === 'symbol')
    json = String(result).length > MAX_BRIEF_DIGITS ? cut(1, 'values') : (reader.take(result) as Json)
  return showInText(json, true)
}

function readSpecial(value: object, reader: Reader, name: string, brand: string): Member | undefined {
  if (typeof value === 'function') return readCustom(value, reader, 'Function')
  if (brand === 'Object') return readView(value, reader, name)
  if (brand === 'Promise') return readPromise(value, reader, name)
  if (brand === 'WeakRef') {
    const items = reader.list('items', [WeakRef.prototype.deref.call(value)], 1)
    return reader.tag({ $js: 'opaque', name: brand, size: 1, items }, brand, 'items', 1)
  }
  if (!brand.endsWith('Iterator')) return readView(value, reader, name)
  const peeked = peekIterator(value, MAX_ITERATOR_ITEMS)
  // Node's other iterators print themselves, secrets and all.
  if (!peeked) return reader.limits.redactor ? undefined : readCustom(value, reader, name)
  const { items, size } = peeked
  return reader.tag(
    { $js: 'opaque', name: brand, size, items: reader.list('items', items, size) },
    brand,
    'items',
    size,
  )
}

const NODE: Platform = {
  special: readSpecial,
  custom: readCustom,
  errorText: customErrorText,
  targetOf: peekProxy,
  hasNamedKeys,
  isRuntime,
  machinery: ({ instanceDepth }) => (instanceDepth > DEFAULT_INSTANCE_DEPTH ? undefined : new Machinery(isRuntime)),
}

/** The encoder for one record. */
export function describeInNode(limits: Limits): Encoder {
  return new Encoder(limits, NODE)
}

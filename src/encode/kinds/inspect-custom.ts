// Objects that show themselves through `util.inspect.custom`.
import { builtin } from '../../platform/builtin.js'
import { showInText } from '../../render/pieces.js'
import { chainFrom } from '../classes.js'
import { type Encoded, Encoder } from '../encoder.js'
import { INSPECT_CUSTOM, storedIn } from '../probe.js'
import type { Member, Reader } from '../reader.js'
import { cut } from '../tags.js'
import { readReplacement, textTag } from './objects.js'
import { isRuntime } from './runtime-objects.js'

type Custom = (...args: unknown[]) => unknown

/** The outcome of an `inspect.custom` that has not returned yet. */
const RUNNING = { value: Symbol('running') }

/** Many errors may share one large client, which would be searched again for each. */
const MAX_SEARCHED_ERROR_BYTES = 8192

function customOf(value: object, reader: Reader): Custom | undefined {
  const custom = reader.method(value, INSPECT_CUSTOM)
  if (!custom || custom === builtin('util').inspect) return undefined
  // As in Node, a class's prototype is not taken for one of its instances.
  return (storedIn(value, 'constructor') as { prototype?: object } | undefined)?.prototype === value
    ? undefined
    : custom
}

/** What a class shows beside its own text stays within our limits and redaction, and counts as one instance deeper. */
function encodeInner(value: unknown, reader: Reader, room: number): Encoded {
  const limits = { ...reader.limits, instanceDepth: reader.limits.instanceDepth - 1 }
  reader.share()
  return new Encoder(limits, reader.platform, reader.outcomes).encode(value, room, [])
}

function callCustom(value: object, custom: Custom, reader: Reader): unknown {
  const { inspect } = builtin('util')
  const { limits, outcomes } = reader
  const depth = Math.min(limits.depth - reader.level, limits.instanceDepth)
  const options = { ...inspect.defaultOptions, depth, colors: false, stylize: (text: string) => text }
  let room: number | undefined
  const ours = (inner: unknown): string => {
    room ??= reader.space.room / 2
    const { shown, size } = encodeInner(inner, reader, room)
    room -= size
    return showInText(shown, false)
  }
  return outcomes.once(value, custom, () => {
    outcomes.remember(value, custom, RUNNING)
    return reader.unwrapped(custom.call(value, depth, options, Object.assign(ours, inspect)))
  })
}

/** The prototype of the runtime's class from which `value` has its `inspect.custom`, if the program has extended that. */
function extendedClass(value: object): object | undefined {
  const [own, ...above] = chainFrom(Object.getPrototypeOf(value))
  const owner = [value, own, ...above].find((at) => at && Object.hasOwn(at, INSPECT_CUSTOM))
  return owner && owner !== value && isRuntime(owner) && (owner === own || !isRuntime(own)) ? owner : undefined
}

export function readCustom(value: object, reader: Reader, name: string, isNamed?: boolean): Member | undefined {
  const custom = customOf(value, reader)
  if (!custom) return undefined
  // The runtime's text knows nothing of the fields that the program has added. For an EventTarget it says nothing else.
  const keys = Object.keys(value)
  const extended = keys.length > 0 && extendedClass(value)
  if (extended === EventTarget.prototype) return reader.view(value, name, keys)
  if (reader.limits.instanceDepth < 0) return cut(1, 'values', { name })
  const shown = callCustom(value, custom, reader)
  if (shown === RUNNING.value) return { $js: 'cycle', up: 1 }
  if (typeof shown !== 'string') return shown === value ? undefined : readReplacement(shown, reader, name)
  const added = extended ? keys.filter((key) => key[0] !== '_' && !shown.includes(key)) : []
  return reader.tag(reader.withFields(textTag(shown, reader, name, isNamed), value, added), name)
}

/** Whether redaction masks anything in an error, at any depth, or the error is too large to tell. */
function mayHoldSecret(error: object, reader: Reader): boolean {
  const { limits, platform, outcomes } = reader
  if (!limits.redactor) return false
  if (Object.getOwnPropertyNames(error).some(limits.redactor.hides)) return true
  const { secrets } = outcomes
  reader.share()
  // A plan that cuts something uses more than a quarter of its room.
  const maxBytes = 4 * MAX_SEARCHED_ERROR_BYTES
  const encoder = new Encoder({ ...limits, maxBytes }, { ...platform, errorText: undefined }, outcomes)
  return encoder.encode(error, maxBytes, []).size > MAX_SEARCHED_ERROR_BYTES || outcomes.secrets !== secrets
}

/** What an error's own `inspect.custom` says. That of the runtime's errors says no more than their fields do. */
export function customErrorText(error: object, reader: Reader): string | undefined {
  const custom = customOf(error, reader)
  if (!custom || reader.limits.instanceDepth < 0 || extendedClass(error) || storedIn(error, 'name') === 'SystemError')
    return undefined
  // Its text might show, in a form that cannot be found, what redaction masks in its fields.
  if (mayHoldSecret(error, reader)) return undefined
  try {
    const shown = callCustom(error, custom, reader)
    if (shown === error || shown === RUNNING.value) return undefined
    return typeof shown === 'string'
      ? shown
      : showInText(encodeInner(shown, reader, reader.space.room / 2).shown, false)
  } catch {
    // The error itself says more than the fault of its method.
    return undefined
  }
}

// The part of `debug.watch` that runs while its logger is on.
import { changesBetween, Secret } from '../record/changes.js'
import { type Limits, sizeOf } from '../record/limits.js'
import type { Change, Json, JsonObject } from '../record/record.js'
import { type ChangeOrGap, textOfChanges } from '../render/changes.js'
import type { Channel } from './channel.js'
import type { Engine } from './engine.js'
import { notice } from './host.js'
import { currentSettings } from './settings.js'
import type { Watched } from './watch-handle.js'

/** The rest of the record is for `msg`, which says the same again, and for the context and the caption. */
const CHANGES_SHARE = 1 / 3
const GAP_BYTES = 64
const FNV_PRIME = 16777619

let salt: number | undefined

/** Tells whether a secret has changed, without keeping it. It never leaves the process. */
function fingerprintOf(secret: Json | undefined): number {
  const text = JSON.stringify(secret) ?? ''
  salt ??= Math.random() * 2 ** 32
  let hash = salt
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME)
  return hash
}

/** `masked`, with a `Secret` for each masked part. `clear` gives the same place without redaction. */
function markSecrets(masked: Json, clear: () => Json | undefined): Json {
  if (typeof masked === 'string' ? masked.includes('[redacted]') : (masked as JsonObject)?.$js === 'redacted')
    return new Secret(masked, fingerprintOf(clear())) as never
  // An object that the value holds twice comes here twice.
  if (typeof masked !== 'object' || !masked || masked instanceof Secret) return masked
  const members = masked as Record<string, Json>
  for (const key of Object.keys(members)) {
    const marked = markSecrets(members[key], () => (clear() as JsonObject)?.[key])
    if (marked !== members[key]) members[key] = marked
  }
  return masked
}

function copyOf(engine: Engine, limits: Limits, value: unknown): Json {
  const encode = (within: Limits, room: number): Json => engine.describe(within).encode(value, room, ['value']).json
  const copy = encode(limits, limits.maxBytes)
  if (!limits.redactor) return copy
  // Only a value that holds a secret is read again. No getter runs then: a secret's must not, and the others have.
  const unmasked = { ...limits, redactor: undefined, getters: 'none' as const }
  let clear: Json | undefined
  return markSecrets(copy, () => (clear ??= encode(unmasked, limits.maxBytes * 2)))
}

/** The first changes that fit in `room`, as JSON that shares nothing with the watch. One that is too large keeps only its path. */
function fit(changes: Change[], room: number): ChangeOrGap[] {
  const fitting: ChangeOrGap[] = []
  let left = room - GAP_BYTES
  for (const change of changes) {
    let entry = JSON.parse(JSON.stringify(change))
    if (sizeOf(entry) > room - GAP_BYTES) entry = { path: change.path }
    left -= sizeOf(entry) + ','.length
    if (left < 0) return [...fitting, { $js: 'cut', more: changes.length - fitting.length, unit: 'changes' }]
    fitting.push(entry)
  }
  return fitting
}

/** Renews the copy of a watched value. With `callee`, the function that the program called, it logs what has changed. */
export type Look = (watched: Watched, callee?: object, caption?: unknown) => void

export function createLook(engine: Engine, channel: Channel, limits: Limits): Look {
  let rules: string | undefined
  return (watched, callee, caption) => {
    rules ??= `${Object.values(limits)} ${currentSettings(engine).redact}`
    // A copy from before redaction was switched on would show its secrets.
    const before = watched.rules === rules ? watched.copy : undefined
    const copy = copyOf(engine, limits, watched.value)
    watched.copy = copy
    watched.rules = rules
    if (!callee) return
    if (before === undefined) {
      channel.send([watched.value, caption], callee, true)
      return
    }
    const changes = fit(changesBetween(before, copy), limits.maxBytes * CHANGES_SHARE)
    if (changes.length === 0 && JSON.stringify(copy).includes('"$js":"cut"'))
      notice(
        engine,
        `a value that ${channel.namespace} watches is cut by a limit, and changes beyond that are not seen`,
        'watch',
      )
    const label = caption === undefined ? undefined : String(caption)
    channel.send([textOfChanges(changes)], callee, false, { changes: changes as Change[], caption: label })
  }
}

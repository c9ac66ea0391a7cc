// The tags that need no reading of an object.
import type { Json } from '../record/record.js'

/** An object of a record while it is being filled. */
export type Fields = Record<string, unknown>

export function redacted(): Json {
  return { $js: 'redacted' }
}

/** Marks that `more` of `unit` are missing here. */
export function cut(more: number, unit: string, extra?: Record<string, Json>): Json {
  return { $js: 'cut', ...extra, more, unit }
}

/** Whether JSON can hold this number: it is finite, and not -0. */
export function isOrdinary(value: number): boolean {
  return value - value === 0 && (value !== 0 || 1 / value > 0)
}

/** What a record holds for a number, a boolean, `null` or `undefined`. */
export function scalarOf(value: unknown): Json {
  if (value === undefined) return { $js: 'undefined' }
  if (typeof value !== 'number' || isOrdinary(value)) return value as Json
  return { $js: 'number', value: value === 0 ? '-0' : `${value}` }
}

/** An assignment that also works for the key `__proto__`. */
export function setField(fields: Fields, name: string, value: unknown): void {
  if (name !== '__proto__') fields[name] = value
  else Object.defineProperty(fields, name, { value, enumerable: true, writable: true, configurable: true })
}

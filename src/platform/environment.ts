// This file is in the browsers' CommonJS build too, where a bare `process` makes Parcel ask for a polyfill.
import { unquote } from './unquote.js'

interface DenoGlobal {
  Deno?: { permissions?: { querySync?(query: object): { state: string } } }
}

/** Deno's threads do not share descriptors, and a write of its that runs out of room does not tell how far it got. */
export function isDeno(): boolean {
  return 'Deno' in globalThis
}

export function isBun(): boolean {
  return 'Bun' in globalThis
}

/** Whether Deno would let us, without asking the user. True everywhere else. */
export function permitted(query: object): boolean {
  const permissions = (globalThis as DenoGlobal).Deno?.permissions
  return !permissions?.querySync || permissions.querySync(query).state === 'granted'
}

/** An environment variable, tidied. One that is empty or cannot be read is unset. Throws if the stack is full. */
export function variable(name: string): string | undefined {
  let text: string | undefined
  try {
    if (permitted({ name: 'env', variable: name })) text = globalThis.process.env[name]
  } catch (error) {
    // A full stack says nothing about the variable.
    if (error instanceof RangeError) throw error
  }
  return unquote(text)
}

/** The names of all variables; none, if they cannot be read. */
export function variableNames(): string[] {
  try {
    return permitted({ name: 'env' }) ? Object.keys(globalThis.process.env) : []
  } catch {
    return []
  }
}

/** A yes or a no in any of its words. */
export function yesOrNo(text: string): boolean | undefined {
  if (/^(yes|on|true|enabled)$/i.test(text)) return true
  return /^(no|off|false|disabled)$/i.test(text) ? false : undefined
}

/** The same, or a number; anything else is returned as it is. */
export function flag(text: string): boolean | string {
  return yesOrNo(text) ?? (/^\d+$/.test(text) ? Number(text) !== 0 : text)
}

/** Whether to colour: the user's word for us, then the common conventions, then whether a terminal can show it. */
export function wantsColor(useColors: boolean | undefined, terminal: boolean): boolean {
  if (useColors !== undefined) return useColors
  if (variable('NO_COLOR')) return false
  const forced = variable('FORCE_COLOR')
  return forced ? flag(forced) !== false : terminal && variable('TERM') !== 'dumb'
}

// The environment variables that stand for options, for every host that has them.
import { flag } from '../platform/environment.js'
import { GLOBAL_RULES, type Options } from './options.js'
import { splitTransports } from './transport-filter.js'

/** `forms` says what the variable takes, where that differs from what the option takes. */
type Reader = readonly [option: keyof Options, parse: (text: string) => unknown, forms?: string]

const KIBIBYTE = 1024
const COMMAS_AND_SPACES = /[\s,]+/
const YES_OR_NO = '1, true, yes, on, 0, false, no or off'
const LARGE_SIZE = 'a size from 4096, such as 65536, 64k or 16m'

function count(text: string): number {
  return /^(null|infinity)$/i.test(text) ? Infinity : Number(text)
}

function size(text: string): number {
  const [, digits, unit] = /^(\d+) ?([kmg])i?b?$/i.exec(text) ?? []
  return unit ? Number(digits) * KIBIBYTE ** ('kmg'.indexOf(unit.toLowerCase()) + 1) : count(text)
}

function numberOrKeyword(text: string): unknown {
  return /^\d+$/.test(text) ? Number(text) : text.toLowerCase()
}

/** `diff, ISO` becomes `iso,diff`: the date comes first. */
function timeStyle(text: string): string {
  return words(text.toLowerCase()).sort().reverse().join()
}

/** `1` and `true` stand for all namespaces. */
function namespaces(text: string): string {
  return /^(1|true)$/i.test(text) ? '*' : text
}

function words(text: string): string[] {
  return text.split(COMMAS_AND_SPACES).filter(Boolean)
}

function transports(text: string): string[] | undefined {
  const items = splitTransports(text)
  return items.length ? items : undefined
}

const READERS: Record<string, Reader> = {
  DEBUG_TRANSPORT: ['transports', transports, 'a list such as pretty,ndjson:debug.log'],
  DEBUG_FD: ['fd', numberOrKeyword, 'stdout, stderr or a descriptor'],
  DEBUG_COLORS: ['useColors', flag, YES_OR_NO],
  DEBUG_TIME: ['time', timeStyle, 'iso, utc, local, diff, none, or a date and the diff, as in iso,diff'],
  DEBUG_HIDE_DATE: ['hideDate', flag, YES_OR_NO],
  DEBUG_SHOW_HIDDEN: ['showHidden', flag, YES_OR_NO],
  DEBUG_DEPTH: ['depth', count],
  DEBUG_INSTANCE_DEPTH: ['instanceDepth', count],
  DEBUG_MAX_BYTES: ['maxBytes', size, LARGE_SIZE],
  DEBUG_MAX_BINARY: ['maxBinary', size, 'a size, such as 1024 or 4k'],
  DEBUG_SYNC: ['sync', flag, YES_OR_NO],
  DEBUG_OVERFLOW: ['overflow', numberOrKeyword],
  DEBUG_CALLER: ['caller', flag, YES_OR_NO],
  DEBUG_REDACT: ['redact', words],
  DEBUG_LINES: ['lines', count],
  DEBUG_GETTERS: ['getters', numberOrKeyword],
  DEBUG_TOJSON: ['useToJSON', flag, YES_OR_NO],
  DEBUG_RATE: ['rate', count],
  DEBUG_ONE_LINE: ['oneLine', flag, YES_OR_NO],
  DEBUG_CONTEXT: ['showContext', numberOrKeyword],
  DEBUG_HISTORY: ['history', namespaces],
  DEBUG_HISTORY_SIZE: ['historySize', size, LARGE_SIZE],
  DEBUG_ATTACH: ['attach', flag, YES_OR_NO],
}

export const VARIABLE_NAMES = Object.keys(READERS)

export interface Environment {
  options: Options
  /** One line for each variable that was left out. */
  problems: string[]
}

/** The options that the variables set. `texts` has the value of each of `VARIABLE_NAMES`, in that order. */
export function parseVariables(texts: readonly (string | undefined)[]): Environment {
  const environment: Environment = { options: {}, problems: [] }
  VARIABLE_NAMES.forEach((name, at) => {
    const text = texts[at]
    if (text === undefined) return
    const [option, parse, forms] = READERS[name]
    const [isValid, expected] = GLOBAL_RULES[option]
    const value = parse(text)
    if (isValid(value as never)) Object.assign(environment.options, { [option]: value })
    else environment.problems.push(`${name}=${text} is ignored: it must be ${forms ?? expected}`)
  })
  return environment
}

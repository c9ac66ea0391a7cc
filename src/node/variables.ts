import { GLOBAL_RULES, type Options } from '../core/options.js'
import { flag, variable } from '../platform/environment.js'

type Reader = readonly [option: keyof Options, parse: (text: string) => unknown, forms?: string]

const YES_OR_NO = '1, true, yes, on, 0, false, no or off'

function count(text: string): number {
  return /^(null|infinity)$/i.test(text) ? Infinity : Number(text)
}

function size(text: string): number {
  const [, digits, unit] = /^(\d+) ?([kmg])i?b?$/i.exec(text) ?? []
  return unit ? Number(digits) * 1024 ** ('kmg'.indexOf(unit.toLowerCase()) + 1) : count(text)
}

function keyword(text: string): unknown {
  return /^\d+$/.test(text) ? Number(text) : text.toLowerCase()
}

function list(text: string): string[] | undefined {
  const items = text.split(',').flatMap((item) => item.trim() || [])
  return items.length ? items : undefined
}

const READERS: Record<string, Reader> = {
  DEBUG_TRANSPORT: ['transports', list, 'a list such as pretty,ndjson:debug.log'],
  DEBUG_FD: ['fd', keyword, 'stdout, stderr or a descriptor'],
  DEBUG_COLORS: ['useColors', flag, YES_OR_NO],
  DEBUG_TIME: ['time', keyword, 'iso, utc, diff or none'],
  DEBUG_HIDE_DATE: ['hideDate', flag, YES_OR_NO],
  DEBUG_SHOW_HIDDEN: ['showHidden', flag, YES_OR_NO],
  DEBUG_DEPTH: ['depth', count],
  DEBUG_INSTANCE_DEPTH: ['instanceDepth', count],
  DEBUG_MAX_BYTES: ['maxBytes', size, 'a size from 4096, such as 65536, 64k or 16m'],
  DEBUG_MAX_BINARY: ['maxBinary', size, 'a size, such as 1024 or 4k'],
  DEBUG_SYNC: ['sync', flag, YES_OR_NO],
  DEBUG_OVERFLOW: ['overflow', keyword],
  DEBUG_CALLER: ['caller', flag, YES_OR_NO],
  DEBUG_REDACT: ['redact', (text) => text.split(/[\s,]+/).filter(Boolean)],
  DEBUG_LINES: ['lines', count],
  DEBUG_HISTORY: ['history', String],
  DEBUG_HISTORY_SIZE: ['historySize', size, 'a size from 4096, such as 65536, 64k or 16m'],
  DEBUG_ATTACH: ['attach', flag, YES_OR_NO],
}

export interface Environment {
  options: Options
  /** One line for each variable that was left out. */
  problems: string[]
}

let last: { texts: string; environment: Environment } | undefined

/** The options that the variables set now. The same object is returned until one of them changes. */
export function readEnvironment(): Environment {
  const names = Object.keys(READERS)
  const texts = names.map(variable)
  if (last?.texts === texts.join('\0')) return last.environment
  const environment: Environment = { options: {}, problems: [] }
  names.forEach((name, at) => {
    const text = texts[at]
    if (text === undefined) return
    const [option, parse, forms] = READERS[name]
    const [test, expected] = GLOBAL_RULES[option]
    const value = parse(text)
    if (test(value as never)) Object.assign(environment.options, { [option]: value })
    else environment.problems.push(`${name}=${text} is ignored: it must be ${forms ?? expected}`)
  })
  last = { texts: texts.join('\0'), environment }
  return environment
}

import { parseArgs } from 'node:util'
import type { Format } from '../node/transport-spec.js'
import { parseFilter } from '../record/patterns.js'
import { parseDuration } from '../render/parse-duration.js'
import { parseSocketAddress, type SocketAddress } from '../sink/outlets/socket.js'
import type { Selection } from './select.js'

export interface Flags extends Selection {
  files: string[]
  format?: Format
  follow?: boolean
  listen?: SocketAddress
  summary?: boolean
  help?: boolean
  version?: boolean
}

const OPTIONS = {
  format: { type: 'string' },
  filter: { type: 'string', multiple: true },
  grep: { type: 'string', multiple: true },
  where: { type: 'string', multiple: true },
  since: { type: 'string' },
  until: { type: 'string' },
  follow: { type: 'boolean', short: 'f' },
  listen: { type: 'string' },
  summary: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

function parseTime(text: string): number {
  if (/^\d{13}$/.test(text)) return Number(text)
  const time = /^\d{4}-\d\d-\d\d/.test(text)
    ? Date.parse(text)
    : /^[\d.]+ ?[a-z]+$/i.test(text)
      ? Date.now() - (parseDuration(text) ?? Number.NaN)
      : Number.NaN
  if (Number.isNaN(time))
    throw new Error(`"${text}" is neither an ISO time, like 2025-12-21T12:00:00Z, nor an age, like 5m`)
  return time
}

function parseFormat(text: string): Format {
  if (!/^(pretty|plain|ndjson)$/i.test(text)) throw new Error(`"${text}" is not pretty, plain or ndjson`)
  return text.toLowerCase() as Format
}

function parseCondition(text: string): Selection['where'][number] {
  const at = text.indexOf('=')
  if (at < 1 || /[!<>]/.test(text[at - 1])) throw new Error(`"${text}" is not path=value, like context.requestId=abc`)
  return {
    path: text
      .slice(0, at)
      .replace(/\[(\d+)]/g, '.$1')
      .replace(/^\./, '')
      .split('.'),
    value: text.slice(at + 1),
  }
}

/** Lets a filter start with an exclusion, which `parseArgs` would take for the next option. */
function joinFilters(args: string[]): string[] {
  return args.flatMap((arg, at) => {
    if (args[at - 1] === '--filter' && /^-[^-]/.test(arg)) return []
    return arg === '--filter' && /^-[^-]/.test(args[at + 1] ?? '') ? `--filter=${args[at + 1]}` : arg
  })
}

/** Throws an error that names the flag and the cause. */
export function parseFlags(args: string[]): Flags {
  const { values, positionals: files } = parseArgs({
    args: joinFilters(args),
    options: OPTIONS,
    allowPositionals: true,
  })
  const read = <Value>(flag: string, text: string | undefined, parse: (text: string) => Value): Value | undefined => {
    try {
      return text === undefined ? undefined : parse(text)
    } catch (error) {
      throw new Error(`--${flag}: ${(error as Error).message}`)
    }
  }
  if (values.listen !== undefined && (files.length || values.follow))
    throw new Error('--listen takes no files, and no --follow')
  if (values.summary && (values.listen !== undefined || values.follow)) {
    throw new Error('--summary needs an end of the input, so it does not go with --follow or --listen')
  }
  const filter = read('filter', values.filter?.join(), parseFilter)
  // On its own, an exclusion would select nothing.
  if (filter?.includes.length === 0) filter.includes.push('*')
  return {
    ...values,
    files,
    filter,
    format: read('format', values.format, parseFormat),
    grep: (values.grep ?? []).flatMap((text) => read('grep', text, RegExp) ?? []),
    where: (values.where ?? []).flatMap((text) => read('where', text, parseCondition) ?? []),
    since: read('since', values.since, parseTime),
    until: read('until', values.until, parseTime),
    listen: read('listen', values.listen, parseSocketAddress),
  }
}

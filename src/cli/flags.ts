import { parseArgs } from 'node:util'
import type { Format } from '../node/transport-spec.js'
import { parseFilter } from '../record/patterns.js'
import { parseDuration } from '../render/parse-duration.js'
import { parseSocketAddress, type SocketAddress } from '../sink/outlets/socket.js'
import type { Selection } from './select.js'
import { type Condition, parsePath } from './where.js'

export interface Flags extends Selection {
  files: string[]
  format?: Format | 'html'
  follow?: boolean
  listen?: SocketAddress
  summary?: boolean
  namespaces?: boolean
  stack?: boolean
  history?: boolean
  help?: boolean
  version?: boolean
}

const OPTIONS = {
  format: { type: 'string' },
  filter: { type: 'string', multiple: true },
  grep: { type: 'string', multiple: true },
  where: { type: 'string', multiple: true },
  'after-context': { type: 'string', short: 'A' },
  'before-context': { type: 'string', short: 'B' },
  context: { type: 'string', short: 'C' },
  since: { type: 'string' },
  until: { type: 'string' },
  follow: { type: 'boolean', short: 'f' },
  listen: { type: 'string' },
  summary: { type: 'boolean' },
  namespaces: { type: 'boolean' },
  stack: { type: 'boolean' },
  history: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

/** The records before a match are kept in memory. */
const MAX_CONTEXT = 1_000_000

function parseTime(text: string): number {
  let time = Number.NaN
  if (/^\d{13}$/.test(text)) time = Number(text)
  else if (/^\d{4}-\d\d-\d\d/.test(text)) time = Date.parse(text)
  else if (/^[\d.]+ ?[a-z]+$/i.test(text)) time = Date.now() - (parseDuration(text) ?? Number.NaN)
  if (!Number.isNaN(time)) return time
  throw new Error(`"${text}" is neither an ISO time, like 2025-12-21T12:00:00Z, nor an age, like 5m`)
}

function parseFormat(text: string): Flags['format'] {
  if (!/^(pretty|plain|ndjson|html)$/i.test(text)) throw new Error(`"${text}" is not pretty, plain, ndjson or html`)
  return text.toLowerCase() as Flags['format']
}

function parseCondition(text: string): Condition {
  const at = text.indexOf('=')
  if (at < 1 || /[!<>]/.test(text[at - 1])) throw new Error(`"${text}" is not path=value, like context.requestId=abc`)
  return { path: parsePath(text.slice(0, at)), value: text.slice(at + 1) }
}

function parseCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_CONTEXT) return Number(text)
  throw new Error(`"${text}" is not a number of records from 0 to ${MAX_CONTEXT}`)
}

/** Parses a flag's text if it was given, and puts the flag's name in the error. */
function read<Value>(flag: string, text: string | undefined, parse: (text: string) => Value): Value | undefined {
  try {
    return text === undefined ? undefined : parse(text)
  } catch (error) {
    throw new Error(`${flag}: ${(error as Error).message}`)
  }
}

function checkCombination({ files, format, follow, listen, summary, context, grep, where }: Flags): void {
  if (listen && (files.length || follow)) throw new Error('--listen takes no files, and no --follow')
  if (summary && format === 'html') throw new Error('--summary does not go with --format html')
  if ((summary || format === 'html') && (listen || follow)) {
    const flag = summary ? '--summary' : '--format html'
    throw new Error(`${flag} needs an end of the input, so it does not go with --follow or --listen`)
  }
  if (context && grep.length + where.length === 0) {
    throw new Error('-A, -B and -C show records around a match, so they need --grep or --where')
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
  const filter = read('--filter', values.filter?.join(), parseFilter)
  // On its own, an exclusion would select nothing.
  if (filter?.includes.length === 0) filter.includes.push('*')
  const around = read('-C', values.context, parseCount)
  const before = read('-B', values['before-context'], parseCount) ?? around
  const after = read('-A', values['after-context'], parseCount) ?? around
  const flags: Flags = {
    ...values,
    files,
    filter,
    format: read('--format', values.format, parseFormat),
    grep: (values.grep ?? []).flatMap((text) => read('--grep', text, RegExp) ?? []),
    where: (values.where ?? []).flatMap((text) => read('--where', text, parseCondition) ?? []),
    context: (before ?? after) === undefined ? undefined : { before: before ?? 0, after: after ?? 0 },
    since: read('--since', values.since, parseTime),
    until: read('--until', values.until, parseTime),
    listen: read('--listen', values.listen, parseSocketAddress),
  }
  checkCombination(flags)
  return flags
}

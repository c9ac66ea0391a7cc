import { parseArgs } from 'node:util'
import type { Format } from '../node/transport-spec.js'
import { parseFilter } from '../record/patterns.js'
import { parseSocketAddress, type SocketAddress } from '../sink/outlets/socket.js'
import { isProcessCommand } from './attach/command.js'
import { parseCondition } from './condition.js'
import { parseHiddenPath } from './hide.js'
import type { Path } from './path.js'
import type { Selection } from './select.js'
import { parseTime, zoneNotice } from './time-flag.js'

export interface Flags extends Selection {
  files: string[]
  format?: Format | 'html'
  tail?: number
  hide: Path[]
  tree?: boolean
  follow?: boolean
  listen?: SocketAddress
  summary?: boolean
  namespaces?: boolean
  stack?: boolean
  history?: boolean
  help?: boolean
  version?: boolean
  /** How flags were taken that can be meant in another way. */
  notices: string[]
}

const OPTIONS = {
  format: { type: 'string' },
  filter: { type: 'string', multiple: true },
  grep: { type: 'string', multiple: true },
  where: { type: 'string', multiple: true },
  'ignore-case': { type: 'boolean', short: 'i' },
  errors: { type: 'boolean' },
  'records-only': { type: 'boolean' },
  tail: { type: 'string' },
  hide: { type: 'string', multiple: true },
  tree: { type: 'boolean' },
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

const VALUE_FLAGS = Object.entries(OPTIONS).flatMap(([name, { type }]) => (type === 'string' ? `--${name}` : []))

/** The records before a match, and those of the tail, are kept in memory. */
const MAX_COUNT = 1_000_000

function parseFormat(text: string): Flags['format'] {
  if (!/^(pretty|plain|ndjson|html)$/i.test(text)) throw new Error(`"${text}" is not pretty, plain, ndjson or html`)
  return text.toLowerCase() as Flags['format']
}

function parseCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_COUNT) return Number(text)
  throw new Error(`"${text}" is not a number of records from 0 to ${MAX_COUNT}`)
}

/** Parses a flag's text if it was given, and puts the flag's name in the error. */
function read<Value>(flag: string, text: string | undefined, parse: (text: string) => Value): Value | undefined {
  try {
    return text === undefined ? undefined : parse(text)
  } catch (error) {
    throw new Error(`${flag}: ${(error as Error).message}`)
  }
}

/** The same for a flag that may be repeated. */
function readEach<Value>(flag: string, texts: string[] = [], parse: (text: string) => Value): Value[] {
  return texts.map((text) => read(flag, text, parse) as Value)
}

function checkCombination(flags: Flags): void {
  const { files, format, follow, listen, summary, context, grep, where, errors, tail, tree } = flags
  if (listen && (files.length || follow)) throw new Error('--listen takes no files, and no --follow')
  if (summary && format === 'html') throw new Error('--summary does not go with --format html')
  if ((summary || format === 'html') && (listen || follow)) {
    const flag = summary ? '--summary' : '--format html'
    throw new Error(`${flag} needs an end of the input, so it does not go with --follow or --listen`)
  }
  const searches = grep.length + where.length > 0
  if (context && !searches && !errors) {
    throw new Error('-A, -B and -C show records around a match, so they need --grep or --where, or --errors')
  }
  if (flags.ignoreCase && !searches) throw new Error('-i needs --grep or --where')
  if (tree && (summary || format === 'html' || format === 'ndjson')) {
    throw new Error(`--tree is drawn as text, so it does not go with ${summary ? '--summary' : `--format ${format}`}`)
  }
  if (tail !== undefined && (listen || (isProcessCommand(flags) && !flags.history))) {
    throw new Error('--tail needs records that are there already: those of a file, a pipe or attach --history')
  }
}

function noticesOn(
  { since, until }: Pick<Flags, 'since' | 'until'>,
  texts: { since?: string; until?: string },
): string[] {
  const isEmpty = since !== undefined && until !== undefined && since > until
  return [
    zoneNotice('--since', texts.since),
    zoneNotice('--until', texts.until),
    isEmpty ? '--since is later than --until, so no time lies between them' : undefined,
  ].filter((notice) => notice !== undefined)
}

/** Lets a value start with a dash, as in `--filter -shop:db`, which `parseArgs` would take for the next option. */
function joinDashedValues(args: string[]): string[] {
  const takesNext = (at: number): boolean => {
    const next = args[at + 1] ?? ''
    if (args[at] === '--filter') return /^-[^-]/.test(next)
    // No option starts with a digit or a sign, so `--grep '->'` and `--tail -5` can only be values.
    return VALUE_FLAGS.includes(args[at]) && /^-[^-a-z]/i.test(next)
  }
  return args.flatMap((arg, at) => (takesNext(at - 1) ? [] : takesNext(at) ? `${arg}=${args[at + 1]}` : arg))
}

/** Throws an error that names the flag and the cause. */
export function parseFlags(args: string[]): Flags {
  const { values, positionals: files } = parseArgs({
    args: joinDashedValues(args),
    options: OPTIONS,
    allowPositionals: true,
  })
  const filter = read('--filter', values.filter?.join(), parseFilter)
  // On its own, an exclusion would select nothing.
  if (filter?.includes.length === 0) filter.includes.push('*')
  const around = read('-C', values.context, parseCount)
  const before = read('-B', values['before-context'], parseCount) ?? around
  const after = read('-A', values['after-context'], parseCount) ?? around
  const ignoreCase = values['ignore-case']
  const since = read('--since', values.since, parseTime)
  const until = read('--until', values.until, parseTime)
  const flags: Flags = {
    ...values,
    files,
    filter,
    format: read('--format', values.format, parseFormat),
    grep: readEach('--grep', values.grep, (text) => new RegExp(text, ignoreCase ? 'i' : '')),
    where: readEach('--where', values.where, (text) => parseCondition(text, ignoreCase)),
    ignoreCase,
    recordsOnly: values['records-only'],
    tail: read('--tail', values.tail, parseCount),
    hide: readEach('--hide', values.hide, parseHiddenPath),
    context: (before ?? after) === undefined ? undefined : { before: before ?? 0, after: after ?? 0 },
    since,
    until,
    notices: noticesOn({ since, until }, values),
    listen: read('--listen', values.listen, parseSocketAddress),
  }
  checkCombination(flags)
  return flags
}

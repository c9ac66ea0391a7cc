import type { DebugRecord } from '../record/record.js'
import { COLOR_NAMES, type Color } from '../render/colors.js'
import type { TimeStyle } from '../render/options.js'

/**
 * A transport in the caller's thread. It runs before the log call returns, with a record of its own; `flush` awaits
 * a promise that it returns. Its first throw or rejection gets a notice, and it goes on getting records.
 * What it logs itself reaches every transport but the functions.
 */
export type FunctionTransport = (record: DebugRecord) => unknown

/** Stands for a value by returning a non-empty string; passes with anything else, or by throwing. */
export type Format = (value: unknown) => unknown

/** A transport module, by path or package name. It runs on its own thread, so `options` must be cloneable. */
export interface ModuleTransport {
  module: string
  options?: object
}

/** A transport that only gets the namespaces in `filter`, a list as in `DEBUG`. It switches none on. */
export interface FilteredTransport {
  filter: string
  transport: Transport
}

/** An item as in `DEBUG_TRANSPORT`, a function, a module, or one of those behind a filter. */
export type Transport = string | FunctionTransport | ModuleTransport | FilteredTransport

/** Takes each line, with its newline, before the log call returns. `isTTY` picks pretty or plain. */
export interface Writer {
  write(text: string): unknown
  isTTY?: boolean
  columns?: number
}

/** Options that can be set for all loggers and for one. `undefined` takes a setting back. */
export interface DisplayOptions {
  background?: Color | undefined
  /** Colours the message like its namespace. */
  colorWholeLine?: boolean | undefined
  /** One style, or one for pretty (`tty`) and one for plain. Default: `{ tty: 'diff', plain: 'iso' }`. */
  time?: TimeStyle | { tty?: TimeStyle; plain?: TimeStyle } | undefined
  /** Where transports that name no destination write. */
  fd?: 'stdout' | 'stderr' | number | Writer | undefined
}

/** How calls become records, for all loggers or for one. */
export interface CallOptions {
  /** Which getters run: an object's `own`, `all` (also those of the program's classes), or `none`. Default: `own`. */
  getters?: 'own' | 'all' | 'none' | undefined
  /** `false` shows an object as `console.log` would, and not by its `toJSON`. */
  useToJSON?: boolean | undefined
  /** What `debug('failed', message)` logs: a value and its `caption`, or `text`. Default: `caption`. */
  twoStrings?: 'caption' | 'text' | undefined
  /** The most records a second that each namespace sends to the transports. The history still gets all. */
  rate?: number | undefined
}

/** Options of one logger. */
export interface LoggerOptions extends DisplayOptions, CallOptions {
  color?: Color | undefined
  /** Overrides the filter. */
  enable?: boolean | undefined
  /** `false` silences the logger in the pretty format. */
  tty?: boolean | undefined
  /** `false` silences the logger in the plain format. */
  plain?: boolean | undefined
  /** A new namespace, for `update`. */
  prefix?: string | undefined
}

/** Options of all loggers. Each wins over its environment variable. */
export interface Options extends DisplayOptions, CallOptions {
  /** The namespaces that are on, as in `DEBUG`. */
  filter?: string | undefined
  transports?: readonly Transport[] | undefined
  /** The palette. */
  colors?: readonly Color[] | undefined
  /** Forces colour on or off. */
  useColors?: boolean | undefined
  hideDate?: boolean | undefined
  /** Shows properties that are not enumerable. */
  showHidden?: boolean | undefined
  /** Levels of nesting below the value. Default: 64; at most 1,000. */
  depth?: number | undefined
  /** Levels of class instances within each other. Default: 4. */
  instanceDepth?: number | undefined
  /** The size of a record. Default: 4 MiB; from 4 KiB to 256 MiB. */
  maxBytes?: number | undefined
  /** Bytes shown of binary data. Default: 256. */
  maxBinary?: number | undefined
  /** Always writes before the call returns. */
  sync?: boolean | undefined
  /** What a full ring does: never wait, or never drop. Default: it depends on the destination. */
  overflow?: 'drop' | 'wait' | undefined
  /** Adds the call's file, line and column to each record. */
  caller?: boolean | undefined
  /**
   * Names whose values are masked, in any letter case; `*` matches any run of characters, and `@common` stands for the
   * usual secrets. What a RegExp matches is masked in every string.
   */
  redact?: readonly (string | RegExp)[] | undefined
  /** Keeps each record of the text formats on one line, stacks included. */
  oneLine?: boolean | undefined
  /** How a terminal shows a context: as a short `tag` in front, or in `full` behind each line. Default: `tag`. */
  showContext?: 'tag' | 'full' | undefined
  /** The most lines that a record takes on a terminal, in the pretty format; 0 shows all. Default: 100. */
  lines?: number | undefined
  /** The namespaces whose latest records are kept in memory, for a crash or for `dump`. A list as in `DEBUG`. */
  history?: string | undefined
  /** The bytes that the history takes. Default: 4 MiB; from 4 KiB to 1 GiB. */
  historySize?: number | undefined
  /** Lets this user watch the process with `debugprint attach`. */
  attach?: boolean | undefined
}

/** A test, and the words for what passes it. */
export type Rule = readonly [test: (value: never) => unknown, expected: string]

const isText = (value: unknown): boolean => typeof value === 'string'
const isRegExp = (value: unknown): boolean => Object.prototype.toString.call(value) === '[object RegExp]'
const isCount = (value: number): boolean => value >= 0 && (Number.isInteger(value) || value === Infinity)
const isColor = (value: string & number): boolean =>
  value === 'none' || COLOR_NAMES.includes(value) || (isCount(value) && value < 256)
const isTime = (value: string): boolean => isText(value) && /^((iso|utc|local)(,diff)?|diff|none)$/.test(value)
const isTransport = (value: ModuleTransport & FilteredTransport): boolean =>
  isText(value) ||
  typeof value === 'function' ||
  (value?.transport ? isText(value.filter) && isTransport(value.transport as never) : isText(value?.module))
const listOf =
  (test: Rule[0]) =>
  (value: never[]): boolean =>
    Array.isArray(value) && value.every(test)

const FLAG: Rule = [(value) => typeof value === 'boolean', 'true or false']
const COUNT: Rule = [isCount, 'a whole number']
const SIZE: Rule = [(value: number) => isCount(value) && value >= 4096, 'a whole number from 4096']
const TEXT: Rule = [isText, 'a string']
const COLOR: Rule = [isColor, `none, ${COLOR_NAMES.join(', ')} or 0 to 255`]

export const OBJECT: Rule = [(value) => value && typeof value === 'object', 'an object']
export const FUNCTION: Rule = [(value) => typeof value === 'function', 'a function']

export const NAMESPACE: Rule = [
  (value: string) => isText(value) && /^[^\s,]+$/.test(value),
  'a string without commas or white space, and not empty',
]

const DISPLAY_RULES = {
  background: COLOR,
  colorWholeLine: FLAG,
  time: [
    (value: string) =>
      typeof value === 'object' && value
        ? Object.entries(value).every(([mode, style]) => /^(tty|plain)$/.test(mode) && isTime(style as string))
        : isTime(value),
    'iso, utc, local, diff, none, a date and the diff as in "iso,diff", or { tty, plain }',
  ],
  fd: [
    (value: string & number & Writer) =>
      value === 'stdout' || value === 'stderr' || isCount(value) || typeof (value as Writer)?.write === 'function',
    'stdout, stderr, a descriptor or { write }',
  ],
} satisfies Record<keyof DisplayOptions, Rule>

const CALL_RULES = {
  getters: [(value) => value === 'own' || value === 'all' || value === 'none', 'own, all or none'],
  useToJSON: FLAG,
  twoStrings: [(value) => value === 'caption' || value === 'text', 'caption or text'],
  rate: [(value: number) => isCount(value) && value >= 1, 'a whole number from 1'],
} satisfies Record<keyof CallOptions, Rule>

export const LOGGER_RULES: Record<keyof LoggerOptions, Rule> = {
  ...DISPLAY_RULES,
  ...CALL_RULES,
  color: COLOR,
  enable: FLAG,
  tty: FLAG,
  plain: FLAG,
  prefix: NAMESPACE,
}

export const GLOBAL_RULES: Record<keyof Options, Rule> = {
  ...DISPLAY_RULES,
  ...CALL_RULES,
  filter: TEXT,
  transports: [listOf(isTransport), 'an array of strings, functions, { module } and { filter, transport }'],
  colors: [(value: never[]) => listOf(isColor)(value) && value.length, `an array of ${COLOR[1]}`],
  useColors: FLAG,
  hideDate: FLAG,
  showHidden: FLAG,
  depth: COUNT,
  instanceDepth: COUNT,
  maxBytes: SIZE,
  maxBinary: COUNT,
  sync: FLAG,
  overflow: [(value) => value === 'drop' || value === 'wait', 'drop or wait'],
  caller: FLAG,
  redact: [listOf((value) => isText(value) || isRegExp(value)), 'an array of strings and RegExps'],
  oneLine: FLAG,
  showContext: [(value) => value === 'tag' || value === 'full', 'tag or full'],
  lines: COUNT,
  history: TEXT,
  historySize: SIZE,
  attach: FLAG,
}

/** Throws a `TypeError` that names `what` unless `value` passes. */
export function check(what: string, value: unknown, [test, expected]: Rule): void {
  if (test(value as never)) return
  const given = isText(value) ? JSON.stringify(value) : Object(value) === value ? `this ${typeof value}` : String(value)
  throw new TypeError(`debugprint: ${what} must be ${expected}, not ${given}`)
}

/** Throws a `TypeError` for the first option that is unknown or has a bad value. */
export function checkOptions(options: object, rules: Record<string, Rule>): void {
  check('options', options, OBJECT)
  for (const [name, value] of Object.entries(options)) {
    check('an option', name, [() => Object.hasOwn(rules, name), `one of ${Object.keys(rules).join(', ')}`])
    if (value !== undefined) check(name, value, rules[name])
  }
}

/** Lays `changes` over `options`. `undefined` removes a setting. */
export function applyOptions<Target extends object>(options: Target, changes: Target): void {
  for (const name of Object.keys(changes) as (keyof Target)[]) {
    if (changes[name] === undefined) delete options[name]
    else options[name] = changes[name]
  }
}

/** What `JSON.parse` can return. */
export type Json = null | boolean | number | string | readonly Json[] | JsonObject

/** An object in a record. One with a string under `$js` is a tag: it stands for something JSON cannot hold. */
export interface JsonObject {
  readonly [key: string]: Json | undefined
}

/**
 * One log call, as every transport sees it: the parsed form of an NDJSON line.
 * The format only gains fields, so ignore those you do not know.
 */
export interface DebugRecord {
  /** Always 20, pino's `debug`. */
  readonly level: number
  /** Milliseconds since 1970. */
  readonly time: number
  /** 0 in a browser. */
  readonly pid: number
  readonly hostname: string
  /** Present in a Worker. */
  readonly threadId?: number
  readonly namespace: string
  /** Milliseconds since this logger's previous record; 0 for its first. */
  readonly diff: number
  /** These three are present within an active OpenTelemetry span, in hex. */
  readonly trace_id?: string
  readonly span_id?: string
  readonly trace_flags?: string
  /** `file:line:column`, with the `caller` option. */
  readonly caller?: string
  /** The fields of every enclosing `withContext`. */
  readonly context?: JsonObject
  readonly caption?: string
  /** Present in a value call. */
  readonly value?: Json
  /** Present in a text call. */
  readonly msg?: string
  /** The objects that `msg` shows. */
  readonly args?: readonly Json[]
  /** For each of `args`, where its text is in `msg`; `null` if `%j` showed it or a limit cut it off. */
  readonly argsAt?: readonly (ArgPlace | null)[]
  /** Present in the record of a `watch`: what differs from the last time. `msg` says the same as text. */
  readonly changes?: readonly Change[]
  /** Present in the record that reports a full ring or an exceeded `rate`: how many records were left out. */
  readonly dropped?: number
  /** Present in a record that comes from the history, and was not shown when it was logged. */
  readonly history?: boolean
  /** Present in the two records of a span. */
  readonly span?: Span
  /** Present in a span's last record: milliseconds since its first, with decimals. */
  readonly duration?: number
  /** Present in a span's last record if its body threw or rejected: what with, as a value. */
  readonly error?: Json
  /** The classes of the values that are written as plain data, such as those with a `toJSON`. Inner ones come first. */
  readonly standIns?: readonly StandIn[]
  /** The places where the result of a `toJSON` lacks public fields of its object, and how many. */
  readonly unshown?: readonly { readonly path: StandIn['path']; readonly fields: number }[]
}

/** A record while it is being made. */
export type RecordDraft = { -readonly [Field in keyof DebugRecord]: DebugRecord[Field] }

/** A range of `msg` in UTF-16 units, and whether the object in it is on one line (`o`) or indented (`O`). */
export type ArgPlace = readonly [start: number, end: number, style: 'o' | 'O']

/** One difference that a `watch` found. Without `from` the member was added, and without `to` it was removed. */
export interface Change {
  /** The way from the top of the value, as a program would write it: `lines[4].cents`. Empty for the value itself. */
  readonly path: string
  readonly from?: Json
  readonly to?: Json
}

/** Says what one place in a record stands for. */
export interface StandIn {
  /** The keys that lead from the record to the place, as in `['value', 'rows', 0, 'id']`. */
  readonly path: readonly (string | number)[]
  /** The class. */
  readonly name: string
  /** What to show instead, where `toJSON` threw or gave nothing and `inspect.custom` had more to say. */
  readonly shown?: Json
}

/** Names one run of `debug.span`. */
export interface Span {
  /** No other span of this thread has it. With `hostname`, `pid` and `threadId`, it pairs the two records. */
  readonly id: number
  /** The `id` of the span that this one ran within. */
  readonly parent?: number
  readonly name: string
}

/** The fields that are the same in all records of one thread. */
export type Source = Pick<DebugRecord, 'pid' | 'hostname' | 'threadId'>

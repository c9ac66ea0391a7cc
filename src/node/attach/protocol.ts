// What a viewer and a program say to each other. The viewer sends one request, as a line of JSON.
// The program answers with lines: each is a record, or a message behind `MESSAGE_MARK`.
import type { JsonObject, Span } from '../../record/record.js'

export const MESSAGE_MARK = '!'
export const MAX_REQUEST_BYTES = 8192

export const QUESTIONS = ['describe', 'watch', 'namespaces', 'stack'] as const

export interface Request {
  ask: (typeof QUESTIONS)[number]
  /** For `watch`: a list as in `DEBUG`. */
  filter?: string
  /** On Windows, what the program's entry in the folder holds. */
  secret?: string
}

export interface Description {
  pid: number
  command: string
  /** Milliseconds since 1970. */
  startedAt: number
}

/** One call on the main thread's stack. Lines and columns count from 0. */
export interface Frame {
  name: string
  url: string
  line: number
  column: number
}

/** A span that has not ended. Its name and its context are redacted. */
export interface SpanInProgress extends Span {
  namespace: string
  /** Milliseconds since it started. */
  age: number
  context?: JsonObject
}

/** The oldest of the spans that are open, and how many there are. */
export interface OpenSpans {
  oldest: SpanInProgress[]
  count: number
}

/** The two sides may be of different versions, so a viewer ignores the types that it does not know. */
export type Message =
  /** Ends any request that is not granted. */
  | { type: 'refused'; reason: string }
  /** Starts the answer to any other request. */
  | ({ type: 'hello' } & Description)
  | { type: 'namespaces'; names: string[]; capped: boolean }
  /** The records that follow come from the history. In earlier releases their first byte may be a mark in place of `{`. */
  | { type: 'history'; count: number; overwritten: number }
  /** The viewer's namespaces are on, and the records that follow are new. */
  | { type: 'live' }
  | { type: 'lost'; count: number }
  /** The main thread has not answered for `HUNG_MS`; later, it has. */
  | { type: 'hung' | 'recovered' }
  /** The main thread has not stopped for `HUNG_MS`, so it is outside JavaScript. A stack may still follow. */
  | { type: 'native' }
  /**
   * `sourceMaps` has the address of each script's map, by the script's own. Earlier releases do not say `isIdle`.
   * There are only `spans` if the main thread answers.
   */
  | { type: 'stack'; frames: Frame[]; sourceMaps: Record<string, string>; isIdle?: boolean; spans?: OpenSpans }
  | { type: 'noStack'; reason: string; spans?: OpenSpans }
  /** Without an exit code, the program has only switched attach off. */
  | { type: 'ended'; exitCode?: number }

export const HUNG_MS = 2000

const RUNTIME_SCRIPT = /^(node:|ext:|$)/
/** This package's code, also where it is installed in place of npm debug. */
const OWN_SCRIPT = /[\\/]debug(print)?[\\/]dist[\\/][\w-]+\.c?js$/

/** Whose code a frame is in. A Node without a start-up snapshot gives no address for its own scripts. */
export function ownerOf({ url }: Frame): 'runtime' | 'debugprint' | 'program' {
  return RUNTIME_SCRIPT.test(url) ? 'runtime' : OWN_SCRIPT.test(url) ? 'debugprint' : 'program'
}

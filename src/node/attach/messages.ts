// What the main thread and the attach thread say to each other.
import type { Cursor } from '../history/ring.js'
import type { Address } from './address.js'
import type { Description, OpenSpans } from './protocol.js'

/** What the thread is started with. */
export interface Job {
  address: Address
  secret: string | undefined
  description: Description
  /** The words that `Flag` names. */
  flags: Int32Array
}

export const Flag = {
  /** How many viewers are being served. */
  Viewers: 0,
  /** 1 once the thread has told them of the end. */
  Finished: 1,
} as const

/** What one thread must know about a viewer sooner than a message could tell it. */
export const ViewerFlag = {
  /** 1 from just before its namespaces are on: what the history gets from then on, the viewer gets live. */
  Live: 0,
  /** 1 once it has left. A main thread that is too busy for messages sees this at its next record. */
  Gone: 1,
} as const

/** One word of shared memory for each of `names`. */
export function sharedFlags(names: typeof Flag | typeof ViewerFlag): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Object.keys(names).length * Int32Array.BYTES_PER_ELEMENT))
}

/** A ring of lines, and the place from which it is to be read. */
export interface Feed {
  memory: SharedArrayBuffer
  from: Cursor
}

/** What the main thread says about itself. Its times are in milliseconds since it started. */
export interface Status {
  now: number
  /** How long it has waited in the event loop. */
  idle: number
  spans: OpenSpans | undefined
}

export type ToThread =
  | { type: 'history'; feed: Feed | undefined }
  | { type: 'namespaces'; names: string[]; capped: boolean }
  /** The viewer's namespaces are on. The history had reached `historyEnd` by then. */
  | { type: 'watching'; id: number; feed: Feed; historyEnd: Cursor | undefined }
  | { type: 'refused'; id: number; reason: string }
  | { type: 'pong' }
  | { type: 'status'; status: Status }
  | { type: 'stop'; exitCode: number | undefined }

export type ToMain =
  | { type: 'ping' }
  | { type: 'status'; withSpans: boolean }
  /** `flags` has the words that `ViewerFlag` names. */
  | { type: 'watch'; id: number; filter: string; flags: Int32Array }
  | { type: 'unwatch'; id: number }
  /** The viewers have been told, so the thread may be ended. */
  | { type: 'stopped' }

// Follows the spans that have started on a terminal and not ended, to tell how deep each record lies.
import type { DebugRecord, Source } from '../../record/record.js'
import { fingerprint, Recent } from './recent.js'
import type { Tag } from './tags.js'

export interface OpenSpan {
  /** How many spans lie around it. */
  readonly depth: number
  /** Names its thread and its context. */
  readonly strand: string
  /** The fingerprints of the errors that ended spans within it. */
  errors: string[]
}

const REMEMBERED = 1000
/** Of the spans that are open in one context, only the latest are kept as candidates for what lies around a record. */
const MAX_CANDIDATES = 32

export class OpenSpans {
  private readonly byId = new Recent<OpenSpan>(REMEMBERED)
  /** Oldest first. */
  private readonly byStrand = new Recent<OpenSpan[]>(REMEMBERED)
  private last: Source | undefined
  private thread = ''

  /** Ids count within one thread, and a log can hold several. */
  private keyOf({ hostname, pid, threadId }: DebugRecord, id: number | undefined): string {
    if (!this.last || this.last.pid !== pid || this.last.threadId !== threadId || this.last.hostname !== hostname) {
      this.last = { hostname, pid, threadId }
      this.thread = fingerprint([hostname, pid, threadId ?? 0])
    }
    return typeof id === 'number' ? this.thread + id : this.thread
  }

  /** The span with this id, if it is open. */
  find(record: DebugRecord, id: number): OpenSpan | undefined {
    return this.byId.get(this.keyOf(record, id))
  }

  /** A guess at the span that a record was logged in: the latest one that is open in its thread and its context. */
  guess(record: DebugRecord, tag: Tag | undefined): OpenSpan | undefined {
    return this.byStrand.get(this.keyOf(record, tag?.serial))?.at(-1)
  }

  open(record: DebugRecord, id: number, tag: Tag | undefined, depth: number): void {
    // A dump of the history can repeat a start, and so can a restarted process with the same pid.
    this.close(record, id)
    const span: OpenSpan = { depth, strand: this.keyOf(record, tag?.serial), errors: [] }
    this.byId.set(this.keyOf(record, id), span)
    this.byStrand.set(span.strand, [...(this.byStrand.get(span.strand) ?? []), span].slice(-MAX_CANDIDATES))
  }

  /** Returns the span, if its start was seen. */
  close(record: DebugRecord, id: number): OpenSpan | undefined {
    const span = this.find(record, id)
    if (!span) return undefined
    this.byId.delete(this.keyOf(record, id))
    const others = this.byStrand.get(span.strand)?.filter((other) => other !== span)
    if (others?.length) this.byStrand.set(span.strand, others)
    else this.byStrand.delete(span.strand)
    return span
  }
}

// Lets a reader follow one request among others: by a tag for its context, and by indentation within its spans.
import type { DebugRecord, JsonObject } from '../../record/record.js'
import type { Content } from '../content.js'
import { BOLD, type Lead, RESET } from '../frame.js'
import { inkOf } from '../layout.js'
import { MUTED } from '../pen.js'
import { isObject } from '../shape.js'
import { type OpenSpan, OpenSpans } from './open-spans.js'
import { fingerprint } from './recent.js'
import { printsOf, withoutRepeats } from './repeated-error.js'
import { type Tag, Tags } from './tags.js'

/** Gives the id of the span that the running code is in. Only the process that logs can tell. */
export type RunningSpan = () => number | undefined

/** One for each span around a record. It is not the solid bar, which marks a record's further lines. */
const GUIDE = '┊ '
/** Deeper spans would leave no room for their records. */
const MAX_GUIDES = 8
const WHITE = 231
/** Two for each of the last errors within a span. */
const MAX_ERROR_PRINTS = 16

/** What one terminal has shown so far. All renderers that write there share it, and give it their records in order. */
export class Trail {
  private readonly tags = new Tags()
  private readonly spans = new OpenSpans()
  private anySpan = false
  /** Of the longest label so far, to which the others are padded. */
  private labelLength = 0

  /** Takes out of `content` what has been shown before, and returns what stands before the namespace. */
  place(record: DebugRecord, content: Content, colored: boolean, runningSpan?: RunningSpan): Lead | undefined {
    const tag = isObject(record.context) ? this.placeContext(record.context, content) : undefined
    const depth = record.span ? this.placeSpan(record, content, tag) : this.depthOf(record, tag, runningSpan)
    if (!tag && depth === 0) return undefined
    const guides = GUIDE.repeat(Math.min(depth, MAX_GUIDES))
    const indent = colored && guides ? inkOf(tag?.color ?? MUTED) + guides + RESET : guides
    if (!tag) return { text: indent, columns: guides.length }
    const text = `${this.badge(tag, colored)} ${indent}`
    return { text, columns: this.labelLength + '[] '.length + guides.length }
  }

  private placeContext(context: JsonObject, content: Content): Tag | undefined {
    const print = fingerprint(context)
    const tag = this.tags.tagOf(context, print)
    if (!tag) return undefined
    if (print === tag.shown) content.context = undefined
    tag.shown = print
    return tag
  }

  private badge({ label, color }: Tag, colored: boolean): string {
    this.labelLength = Math.max(this.labelLength, label.length)
    const padding = ' '.repeat(this.labelLength - label.length)
    return colored ? `\x1b[48;5;${color}m${inkOf(WHITE)}${BOLD} ${label}${padding} ${RESET}` : `[${label}]${padding}`
  }

  private depthOf(record: DebugRecord, tag: Tag | undefined, runningSpan: RunningSpan | undefined): number {
    if (!this.anySpan) return 0
    // A record from the history was logged earlier, by other code.
    const isLive = runningSpan && !record.history
    return depthIn(isLive ? this.around(record, runningSpan(), tag) : this.spans.guess(record, tag))
  }

  /** The span with this id. A filter may have hidden that one, and then one further out is guessed. */
  private around(record: DebugRecord, id: number | undefined, tag: Tag | undefined): OpenSpan | undefined {
    return id === undefined ? undefined : (this.spans.find(record, id) ?? this.spans.guess(record, tag))
  }

  /** Opens or closes the record's span, and returns its depth. */
  private placeSpan(record: DebugRecord, content: Content, tag: Tag | undefined): number {
    const { id = 0, parent } = record.span ?? {}
    const ended = record.duration === undefined ? undefined : this.spans.close(record, id)
    const outer = this.around(record, parent, tag)
    if (record.duration === undefined) {
      this.anySpan = true
      this.spans.open(record, id, tag, depthIn(outer))
    }
    const thrown = content.pieces.at(-1)
    if (record.error !== undefined && typeof thrown === 'object') {
      if (outer) outer.errors = [...outer.errors, ...printsOf(thrown.value)].slice(-MAX_ERROR_PRINTS)
      if (ended) thrown.value = withoutRepeats(thrown.value, ended.errors)
    }
    return ended?.depth ?? depthIn(outer)
  }
}

function depthIn(span: OpenSpan | undefined): number {
  return span ? span.depth + 1 : 0
}

// Reads a record of the plain format or of npm debug: a time, a namespace, and what it says.
import type { DebugRecord, Json, RecordDraft } from '../../record/record.js'
import { parseDuration } from '../../render/parse-duration.js'
import { LEVELS, levelOf } from '../levels.js'
import { prefixesOf } from './prefix.js'
import { parseShownObject, parseShownValue } from './shown-value.js'

/** The times that `DEBUG_TIME` offers. npm debug writes the first, and its version 2 the second. */
const STAMP = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}(?:Z|[+-]\d\d:\d\d)|[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT`
const HEAD = new RegExp(String.raw`(${STAMP}) (?!\d{4}-\d\d-|[A-Z][a-z]{2}, )([\p{L}\p{N}@_$][^\s"]*)(?: |$)`, 'uy')

const SOME_CLOCK = /\d\d:\d\d:\d\d/
const CAPTION = /^« (.*?) »(?: |$)/
const SPAN = /^▸ (.*)$|^◂ (.*?) (\d+\.\d+m?s)( threw |$)/s
const DIFF = / ([+-]\d+(?:ms|[smhd]))$/
const CALLER_BEHIND_CONTEXT = /} (\S+:\d+:\d+)$/
/** Each object within a context is a place where the context might start. */
const MAX_CONTEXT_TRIES = 16
/** What the plain format puts before each further line. */
const GUTTER = '    '

export interface TextHead {
  time: number
  namespace: string
  /** Where in the line the time starts, and where the rest does. */
  start: number
  end: number
}

function headAt(line: string, start: number): TextHead | undefined {
  HEAD.lastIndex = start
  const match = HEAD.exec(line)
  // A line with a level in place of the namespace is another logger's.
  if (!match || isLevelWord(match[2])) return undefined
  const time = Date.parse(match[1])
  return Number.isNaN(time) ? undefined : { time, namespace: match[2], start, end: HEAD.lastIndex }
}

/** A tool's time may look like a record's, so the last one that a namespace follows is the record's own. */
export function textHeadOf(line: string): TextHead | undefined {
  let head = headAt(line, 0)
  // Most records start the line, and have no second time.
  if (head && !SOME_CLOCK.test(line.slice(head.end))) return head
  for (const { start, stamp } of prefixesOf(line)) if (stamp) head = headAt(line, start) ?? head
  return head
}

/** `INFO` or `info:`. In lower case and on its own, such a word may well be a namespace. */
function isLevelWord(word: string): boolean {
  return /^[A-Z]+:?$|^[a-z]+:$/.test(word) && levelOf(word.replace(':', '')) !== undefined
}

/** The plain format indents further lines. npm debug does not, but its values and stacks are, up to their last bracket. */
export const isFurtherLine = (line: string): boolean => /^[ \t\]}]/.test(line)

function joinLines([first, ...further]: string[]): string {
  const hasGutter = further.every((line) => line.startsWith(GUTTER) && !line.startsWith('at ', GUTTER.length))
  return [first, ...further.map((line) => (hasGutter ? line.slice(GUTTER.length) : line))].join('\n')
}

/** Moves the last object of the last line to `context`, if something is said before it. */
function takeContext(record: RecordDraft, text: string): string {
  const caller = text.endsWith('}') ? undefined : CALLER_BEHIND_CONTEXT.exec(text)?.[1]
  const body = caller ? text.slice(0, -caller.length - 1) : text
  if (!body.endsWith(' }')) return text
  const lastLine = body.lastIndexOf('\n') + 1
  let start = body.length
  for (let tries = 0; tries < MAX_CONTEXT_TRIES; tries++) {
    start = body.lastIndexOf(' { ', start - 1)
    if (start <= lastLine) break
    const context = parseShownObject(body.slice(start + 1))
    if (!context) continue
    record.context = context
    if (caller) record.caller = caller
    return body.slice(0, start)
  }
  return text
}

/** `lines` are what follows the head, and the further lines. */
export function toTextRecord({ time, namespace }: TextHead, lines: string[]): DebugRecord {
  const record: RecordDraft = { level: LEVELS.debug, time, pid: 0, hostname: '', namespace, diff: 0 }
  let text = (lines.length === 1 ? lines[0] : joinLines(lines)).trimEnd()
  const caption = CAPTION.exec(text)
  if (caption) {
    record.caption = caption[1]
    text = text.slice(caption[0].length)
  }
  // Only behind a context or a span is `+3ms` surely the diff, so elsewhere it stays in the message.
  const bare = text.endsWith('}') ? text : text.replace(DIFF, '')
  const said = takeContext(record, bare)
  const span = SPAN.exec(said)
  if (span) record.span = { id: 0, name: span[1] ?? span[2] }
  if (span?.[3]) record.duration = parseDuration(span[3])
  record.msg = record.context || record.span ? said : text
  return record
}

/** What a text record would have as `value` or `error` in NDJSON, as far as its text tells. */
export function valuesOfText({ msg = '', context, span }: DebugRecord): { value?: Json; error?: Json } {
  if (span) {
    const [head, , , , threw] = SPAN.exec(msg) ?? []
    if (!head || !threw) return {}
    const text = msg.slice(head.length)
    const [, name, message] = /^(\w+)(?: \[\w+])?: (.*?)(?:\n|\\n|$)/.exec(text) ?? []
    return { error: name ? { $js: 'Error', name, message } : (parseShownValue(text) ?? text) }
  }
  // `User { id: 7 }` is an instance as much as it is a word and a context.
  return {
    value:
      context && /^[A-Z][\w$]*$/.test(msg) ? { $js: 'instance', name: msg, fields: context } : parseShownValue(msg),
  }
}

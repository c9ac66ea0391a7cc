// Finds JSON in a line that has other text too: a prefix, a cut-off record, or further records.
import { BROKEN, JsonScanner, parseJson, UNFINISHED } from './json-scanner.js'
import { isPrefix, labelOf } from './prefix.js'
import { RECORD_START, startsLikeRecord } from './signs.js'

/** A line may hold the start of a record any number of times, and a try that fails may read to its end. */
const MAX_FAILED_TRIES = 8
/** No tool splits a line into parts shorter than this, so a shorter record that stops short was cut off. */
const SHORTEST_PART = 500

const START_OF_JSON = /\{\s*"|\[\s*(?=\{\s*"|\[[{"]|"[\d{])/g
/** What may follow a record without being shown: a comma, further columns, or a line ending that syslog spelled out. */
const TRAILER = /^([\s,\]]*$|(#01[25]|\\[rn]){1,2}\s*$|\t| *[,;|])/

export interface SearchHandlers {
  /** Shows the JSON if it is a record or an envelope, and tells whether it was. It first calls `begin` for the label. */
  value(json: string, begin: () => string): boolean
  /** Shows text that stood beside a record. */
  text(text: string): void
  /** The line has no record. */
  nothing(): void
  /** What follows `prefix` is unfinished JSON. Tells whether the line is kept until its rest comes. */
  hold(prefix: string, label: string): boolean
}

function indexOfJson(line: string, from: number): number {
  START_OF_JSON.lastIndex = from
  return START_OF_JSON.exec(line)?.index ?? -1
}

/** `outerLabel` is from what was wrapped around the whole line. */
export function searchLine(line: string, outerLabel: string, handlers: SearchHandlers): void {
  let label = outerLabel
  let shownUntil = 0
  /** A value that ends before this position is a member of a damaged record, and not an entry of the log. */
  let damagedUntil = 0
  let start = indexOfJson(line, 0)

  const begin = (): string => {
    const before = line.slice(shownUntil, start)
    if (!isPrefix(before)) handlers.text(outerLabel + before)
    else if (shownUntil === 0 || labelOf(before)) label = outerLabel + labelOf(before)
    return label
  }

  // Most such lines are a prefix and a record, and need no scanning.
  if (line.startsWith(RECORD_START, start) && line.endsWith('}') && handlers.value(line.slice(start), begin)) return

  for (let failures = 0; start >= 0 && failures < MAX_FAILED_TRIES; ) {
    const scanner = new JsonScanner()
    const end = scanner.scan(line, start)
    if (end > 0) {
      const json = line.slice(start, end)
      // In single quotes, as in YAML or SQL, a record's own quotes and backslashes are escaped in one of many ways.
      const isEntry = end >= damagedUntil && !(line[start - 1] === "'" && line[end] === "'")
      const isShown = isEntry && handlers.value(json, begin)
      if (isShown) shownUntil = end
      if (isShown || startsLikeRecord(json) || parseJson(json) !== undefined) {
        start = indexOfJson(line, end)
        continue
      }
    }
    failures++
    // A damaged list or envelope may still have whole entries in it.
    if (!startsLikeRecord(line.slice(start))) {
      start = indexOfJson(line, start + 1)
      continue
    }
    const prefix = line.slice(0, start)
    const mayBePart = end === UNFINISHED && line.length >= SHORTEST_PART && isPrefix(prefix)
    if (mayBePart && handlers.hold(prefix, outerLabel + labelOf(prefix))) return
    damagedUntil = Math.max(damagedUntil, end === BROKEN ? scanner.brokenAt : line.trimEnd().length)
    start = line.indexOf(RECORD_START, start + 1)
  }
  if (shownUntil === 0) handlers.nothing()
  else if (!TRAILER.test(line.slice(shownUntil))) handlers.text(label + line.slice(shownUntil))
}

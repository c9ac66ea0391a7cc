// Finds where in a large file `--tail` can start to read.
import { fstatSync } from 'node:fs'
import { READ_BYTES, readAt } from './chunks.js'
import { createReader } from './input.js'
import { JsonScanner, UNFINISHED } from './read/json-scanner.js'
import { createShortcut } from './read/shortcut.js'
import { isPacked } from './read/unpack.js'
import { createSelector, type Selection } from './select.js'
import { otherLinesKept } from './tail.js'

/** Each step back is twice as long as the one before. */
const FIRST_STEP = 1 << 16
/** A line that is no further line of a text record, nor of indented JSON. */
const START_OF_ENTRY = /\n[^\s\]}]/

/** A packed file, one in UTF-16 and one that is a single JSON value can only be read from their start. */
function isReadableAnywhere(fd: number): boolean {
  const start = readAt(fd, 0, READ_BYTES)
  const text = start.toString('latin1').replace(/^(\xef\xbb\xbf)?\s*/, '')
  if (isPacked(start) || /^(\xff\xfe|\xfe\xff|[^\0]\0|\0[^\0])/.test(text)) return false
  const [line] = text.split('\n', 1)
  return line.startsWith('{"level":') || !/^[[{]/.test(line) || new JsonScanner().scan(line) !== UNFINISHED
}

/** The start of the first entry after `from`, or `to` if there is none before that. */
function entryAfter(fd: number, from: number, to: number): number {
  for (let at = from; at < to; at += READ_BYTES - 1) {
    const found = readAt(fd, at, READ_BYTES).toString('latin1').search(START_OF_ENTRY)
    if (found >= 0) return Math.min(at + found + 1, to)
  }
  return to
}

/** How many records and other lines between two positions are sure to be selected. */
function countSelected(fd: number, from: number, to: number, selection: Selection, isMerged: boolean) {
  const matches = { ...selection, context: undefined }
  const reader = createReader(() => {}, createShortcut(matches, false))
  const select = createSelector(matches)
  // Until a line tells the time, the time of those that do not is unknown.
  const needsTime = isMerged || selection.since !== undefined || selection.until !== undefined
  const counts = { records: 0, others: 0 }
  for (let at = from; at < to; at += READ_BYTES) {
    for (const { record, time } of select(reader.push(readAt(fd, at, Math.min(READ_BYTES, to - at))))) {
      if (record) counts.records++
      else if (!selection.context && (!needsTime || Number.isFinite(time))) counts.others++
    }
  }
  return counts
}

/**
 * A position from which on the file has more than the last `count` records of the selection.
 * What is read first from there may be the rest of something, and is not among those last.
 */
export function tailStart(fd: number, count: number, selection: Selection, isMerged: boolean): number {
  const { size } = fstatSync(fd)
  if (size <= 2 * FIRST_STEP || !isReadableAnywhere(fd)) return 0
  let records = 0
  let others = 0
  // What is searched here is read again, so beyond half of the file it is quicker to read it all.
  for (let end = size, step = FIRST_STEP; end - step > size / 2; step *= 2) {
    const start = entryAfter(fd, end - step, end)
    const counts = countSelected(fd, start, end, selection, isMerged)
    records += Math.max(0, counts.records - 1)
    others += Math.max(0, counts.others - 1)
    if (records > count || others > otherLinesKept(count)) return start
    end = start
  }
  return 0
}

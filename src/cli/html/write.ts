import type { Item } from '../item.js'
import { complain, emit, formatBytes } from '../terminal.js'
import { pageEnd, pageStart, partElement } from './markup.js'
import { packPart } from './part.js'

/** Set by the build: the bundles of page/main.ts and page/style.css. */
declare const PAGE_SCRIPT: string
declare const PAGE_STYLE: string

// Browsers cap an element's height, on a dense screen at about 11 million pixels, and each row takes up to 42.
const MAX_LINES = 250_000
// The page holds the whole log in memory, and as much again for the search.
const MAX_BYTES = 200e6
// A part is packed once it has this much. Small parts would compress badly.
const PART_BYTES = 2e6

function refuse(limit: string): void {
  complain(`a page holds at most ${limit}: narrow the log with --filter, --where, --grep, --since or --until`)
  process.exitCode = 1
}

/** Writes the items to stdout as one page. It reads them all first, so a log that is refused leaves no half of a page. */
export async function writeHtml(batches: AsyncIterable<Item[]>, title: string): Promise<void> {
  if (process.stdout.isTTY) {
    complain('--format html writes a page for a browser: send it to a file, with >debug.html')
    process.exitCode = 2
    return
  }
  const parts: string[] = []
  let unpacked: Item[] = []
  let lines = 0
  let bytes = 0
  let packedBytes = 0
  for await (const items of batches) {
    for (const item of items) {
      bytes += Buffer.byteLength(item.text)
      if (++lines > MAX_LINES) return refuse(`${MAX_LINES.toLocaleString('en')} records and other lines`)
      if (bytes > MAX_BYTES) return refuse(`${formatBytes(MAX_BYTES)} of log`)
      unpacked.push(item)
      if (bytes - packedBytes < PART_BYTES) continue
      parts.push(packPart(unpacked))
      unpacked = []
      packedBytes = bytes
    }
  }
  // An input could not be read, and the reader has said so. A page of the rest would pass for the whole log.
  if (process.exitCode) return
  parts.push(packPart(unpacked))
  await emit(pageStart(title, PAGE_SCRIPT, PAGE_STYLE))
  for (const part of parts) await emit(partElement(part))
  await emit(pageEnd(PAGE_SCRIPT))
}

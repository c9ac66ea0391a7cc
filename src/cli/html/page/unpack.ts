// Reads the parts that payload.ts describes.
import type { DebugRecord } from '../../../record/record.js'
import { withStandIns } from '../../../record/stand-ins.js'
import type { Heading } from '../payload.js'

/** A line of the log that has not been read yet. Its bytes are in `part`, from `start` on. */
export interface Line extends Heading {
  part: Uint8Array
  start: number
}

const NEWLINE = 0x0a
const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

function decodeBase64(base64: string): Uint8Array<ArrayBuffer> {
  // Browsers have this since 2025, and it is much faster.
  const { fromBase64 } = Uint8Array as { fromBase64?: typeof decodeBase64 }
  if (fromBase64) return fromBase64(base64)
  const binary = atob(base64)
  return new Uint8Array(binary.length).map((_zero, at) => binary.charCodeAt(at))
}

export async function unpackPart(base64: string): Promise<Line[]> {
  const stream = new Response(decodeBase64(base64)).body?.pipeThrough(new DecompressionStream('gzip'))
  const part = new Uint8Array(await new Response(stream).arrayBuffer())
  let start = part.indexOf(NEWLINE) + 1
  const lines: Line[] = JSON.parse(decoder.decode(part.subarray(0, start)))
  for (const line of lines) {
    line.part = part
    line.start = start
    start += line.size
  }
  return lines
}

export function textOf({ part, start, size }: Line): string {
  return decoder.decode(part.subarray(start, start + size))
}

// A row asks for its record several times. Keeping all records would take several times the log's size.
let latest: { line: Line; record: DebugRecord } | undefined

/** The record as it is displayed; nothing, if the line is not one. */
export function recordOf(line: Line): DebugRecord | undefined {
  if (line.namespace === undefined) return undefined
  if (latest?.line !== line) latest = { line, record: withStandIns(JSON.parse(textOf(line))) }
  return latest.record
}

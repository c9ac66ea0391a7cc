import type { DebugRecord } from '../record/record.js'
import { createRenderer } from '../render/line.js'
import type { RenderOptions } from '../render/options.js'

/** A record in the pretty format, without a final newline. */
export function renderPretty(record: DebugRecord, options: RenderOptions = {}): string {
  return createRenderer('pretty', options)(record)
}

/** A record in the plain format, without a final newline. */
export function renderPlain(record: DebugRecord, options: RenderOptions = {}): string {
  return createRenderer('plain', options)(record)
}

/** A record as its NDJSON line, without a final newline. */
export function renderNdjson(record: DebugRecord): string {
  return JSON.stringify(record)
}

import { notice } from '../core/host.js'
import { limitsOf } from '../core/limits.js'
import type { Options } from '../core/options.js'
import { lineOf } from '../platform/line.js'
import { escapeControls } from '../render/escape.js'
import type { Policy } from '../sink/sink.js'
import { descriptorSink } from './descriptors.js'

/** The text of the record that counts dropped ones. */
export function dropMessage(count: number): string {
  return `dropped ${count} ${count === 1 ? 'record' : 'records'}: the destination was too slow`
}

/** The policy for lines of text that are not records. */
export function textPolicy(settings: Options): Policy {
  return {
    sync: settings.sync === true,
    overflow: settings.overflow,
    maxBytes: limitsOf(settings).maxBytes,
    dropNotice: (count) => lineOf(`debugprint: ${dropMessage(count)}`),
    fallback: print,
  }
}

let policy: Policy | undefined

/** Writes a line to stderr, in order with the records there. */
export function print(line: string): void {
  policy ??= textPolicy({})
  descriptorSink(2).write(lineOf(line), Date.now(), policy)
}

/** Gives a notice, once. */
export function warnOnce(text: string): void {
  notice({ print }, escapeControls(text))
}

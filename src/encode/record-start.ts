// What the general encoder and the fast writers must agree on about the fields in front of a record's value.
import type { RecordDraft, Source } from '../record/record.js'

/** The share of the room that is left which a caller, a context, a caption or a span's name may take. */
export const LABEL_SHARE = 1 / 4

/** The fields that every record has, in their order. */
export function startRecord(source: Source, namespace: string, time: number, diff: number): RecordDraft {
  const { pid, hostname, threadId } = source
  return threadId
    ? { level: 20, time, pid, hostname, threadId, namespace, diff }
    : { level: 20, time, pid, hostname, namespace, diff }
}

import type { RecordDraft, Source } from '../record/record.js'

/** The fields that every record has, in their order. */
export function startRecord(source: Source, namespace: string, time: number, diff: number): RecordDraft {
  const { pid, hostname, threadId } = source
  return threadId
    ? { level: 20, time, pid, hostname, threadId, namespace, diff }
    : { level: 20, time, pid, hostname, namespace, diff }
}

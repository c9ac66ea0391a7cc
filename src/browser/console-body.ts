// The part of a console line between its namespace and its time, as text or with the caller's own objects in it.
import type { Encoding } from '../encode/encoding.js'
import type { Entry } from '../encode/entry.js'
import { Text } from '../encode/text.js'
import type { DebugRecord } from '../record/record.js'
import { escapeControls } from '../render/escape.js'
import { FLAT, show } from '../render/value.js'

/** Marks an object's place in a text. It is random, so that no logged data can hold it. */
const OBJECT_MARK = `\0${Math.random()}`
const HISTORY_MARK = '↺ '
const MAX_TEXT_LENGTH = 1e6

function captionOf({ caption }: { caption?: string }): string {
  return caption === undefined ? '' : `« ${escapeControls(caption)} » `
}

export function textBody(record: DebugRecord): string {
  const context = record.context ? ` ${show(record.context, FLAT)}` : ''
  const message = record.msg === undefined ? show(record.value, FLAT) : escapeControls(record.msg, '\n')
  return (record.history ? HISTORY_MARK : '') + captionOf(record) + message + context
}

/** Text and the caller's own objects in turn, for the console to expand. */
export function liveBody(encoding: Encoding, entry: Entry): unknown[] {
  const objects: unknown[] = []
  const mark = (object: unknown): string => {
    objects.push(object)
    return OBJECT_MARK
  }
  const text =
    entry.formatted ??
    (entry.parts ? new Text(encoding, entry, MAX_TEXT_LENGTH, mark).format(entry.parts) : mark(entry.value))
  const caption = captionOf(entry.span && 'changes' in entry.span ? entry.span : entry)
  const pieces = (caption + text + (entry.context ? ` ${mark(entry.context)}` : '')).split(OBJECT_MARK)
  return pieces.flatMap((piece, at) => (at ? [objects[at - 1], piece] : [piece]))
}

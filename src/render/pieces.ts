import type { ArgPlace, DebugRecord, Json } from '../record/record.js'
import { DEFAULT_WIDTH, Layout } from './layout.js'
import { FLAT } from './pen.js'
import { show } from './value.js'

/** A value within a message. `%o` asks for it on one line. */
export interface Shown {
  value: Json
  oneLine?: boolean
}

/** A message is a run of these: text as it was logged, and values that can be coloured and wrapped anew. */
export type Piece = string | Shown

/** An object as a record's `msg` holds it. In files without `argsAt` it is found by this text, so keep it stable. */
export function showInText(value: Json, oneLine: boolean): string {
  return show(value, oneLine ? FLAT : new Layout(DEFAULT_WIDTH, false))
}

/** Splits `msg` at the objects that it shows. An object that has no place stays as the text that it is. */
export function piecesOf(record: DebugRecord): Piece[] {
  const { msg = '', args = [], argsAt } = record
  const pieces: Piece[] = []
  let done = 0
  args.forEach((value, index) => {
    const place = Array.isArray(argsAt) ? argsAt[index] : search(value, msg, done, args.length === 1)
    if (!isPlace(place, done, msg.length)) return
    pieces.push(msg.slice(done, place[0]), { value, oneLine: place[2] === 'o' })
    done = place[1]
  })
  if (done < msg.length || pieces.length === 0) pieces.push(msg.slice(done))
  return pieces
}

/** A file can hold anything, and a collector may have shortened `msg`. */
function isPlace(place: unknown, from: number, to: number): place is ArgPlace {
  if (!Array.isArray(place)) return false
  const [start, end] = place
  return Number.isInteger(start) && Number.isInteger(end) && from <= start && start <= end && end <= to
}

/** For files without `argsAt`. It does not find what `%j` showed, nor what a limit has cut from `msg`. */
function search(value: Json, msg: string, from: number, alone: boolean): ArgPlace | undefined {
  const indented = showInText(value, false)
  // A lone object is most often appended, and the text before it may look the same.
  if (alone && msg.endsWith(indented)) return [msg.length - indented.length, msg.length, 'O']
  const oneLine = showInText(value, true)
  const indentedAt = msg.indexOf(indented, from)
  const oneLineAt = oneLine === indented ? -1 : msg.indexOf(oneLine, from)
  if (oneLineAt >= 0 && (indentedAt < 0 || oneLineAt < indentedAt)) return [oneLineAt, oneLineAt + oneLine.length, 'o']
  return indentedAt < 0 ? undefined : [indentedAt, indentedAt + indented.length, 'O']
}

// Shortens an error to a number of rows.
import type { Json, JsonObject } from '../../record/record.js'
import { isObject } from '../shape.js'
import { rowsOf } from '../width.js'
import { countFields, cut, GAP_KEY } from './members.js'
import { type Place, type Ruler, within } from './ruler.js'
import { type Part, rowsIn, type Short, share } from './share.js'
import { firstFrames, partsOf } from './stack.js'
import { shortText } from './text.js'

/** Shortens what an error holds. */
interface Values {
  readonly ruler: Ruler
  part(value: Json | undefined, place: Place): Part<Json>
  fields(fields: JsonObject, rows: number, place: Place): Short<JsonObject>
}

/** The members of an error that hold other errors. */
const LINKS = ['cause', 'errors']
/** The row of an error's message, and that of its closing brace. */
const OTHER_ROWS = 2
/** What the outermost error may have for its frames, however many causes it has. */
const FIRST_FRAME_ROWS = 3

/** An error's members are its message, its frames, its fields together, and each link. It always keeps its message. */
export function shortError(error: JsonObject, rows: number, place: Place, values: Values): Short<Json> {
  const { headline, frames } = partsOf(error)
  const fields = isObject(error.fields) ? error.fields : undefined
  const links = LINKS.filter((key) => key in error)
  const members = links.map((key) => values.part(error[key], within(place, `[${key}]: `.length)))
  if (fields) {
    const need = (most: number): number =>
      values.ruler.keysOf(fields).length + values.ruler.rowsOf(fields, place, most) - 1
    members.push({ need, shorten: (most) => values.fields(fields, most, place) })
  }
  const { width } = values.ruler
  const headlineRows = rowsOf(headline, width)
  const message: Part<Json> = {
    need: () => headlineRows,
    shorten: (most) => ({
      value: most < headlineRows ? shortText(headline, most, width) : headline,
      rows: Math.min(most, headlineRows),
    }),
  }
  // Without a name and a message, an error is shown as its stack.
  const shorter: Record<string, Json | undefined> = { $js: 'Error', name: '', message: '' }
  const room = rows - Math.min(members.length, 1)
  if (room < members.length + 2) {
    shorter.stack = message.shorten(1).value + firstFrames(frames, 0)
    const hidden = links.length + (fields ? countFields(fields, values.ruler.keysOf(fields)) : 0)
    if (hidden > 0) shorter.fields = { [GAP_KEY]: cut(hidden, 'fields') }
    return { value: shorter, rows: 1 }
  }
  // The errors of a chain of causes share alike, or the first ones' frames would leave no row for the last message.
  const alike = Math.floor(rows / chainLength(error)) - OTHER_ROWS
  const frameRows = Math.min(frames.length, Math.max(alike, place.level === 0 ? FIRST_FRAME_ROWS : 0))
  const stack: Part<Json> = {
    need: () => frameRows,
    shorten(most) {
      const kept = Math.min(most, frameRows)
      return { value: firstFrames(frames, Math.max(kept - 1, 0)), rows: kept }
    },
  }
  const shown = share([message, stack, ...members], room)
  const [head, tail, ...rest] = shown.map(({ value }) => value)
  shorter.stack = `${head}${tail}`
  if (fields) shorter.fields = rest.pop()
  for (const [at, key] of links.entries()) shorter[key] = rest[at]
  return { value: shorter, rows: rowsIn(shown) + rows - room }
}

function chainLength(error: JsonObject): number {
  let length = 1
  for (let { cause } = error; isObject(cause) && cause.$js === 'Error'; { cause } = cause) length++
  return length
}

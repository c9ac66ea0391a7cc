import { allows, type Filter } from '../record/patterns.js'
import type { DebugRecord } from '../record/record.js'
import { contentOf } from '../render/content.js'
import { FLAT, show } from '../render/value.js'
import { type Context, ContextWindow } from './context.js'
import type { Item } from './item.js'
import { withoutColors } from './text.js'
import { type Condition, holds } from './where.js'

/** `filter`, `since` and `until` narrow the log. `grep` and `where` find matches in what is left. */
export interface Selection {
  filter?: Filter
  grep: RegExp[]
  where: Condition[]
  since?: number
  until?: number
  context?: Context
}

const MAX_NAMESPACES = 10_000

/** What a record says, on one line if it can be, and without its time. */
export function textOf(record: DebugRecord): string {
  const { caption, pieces, context } = contentOf(record, false)
  const body = pieces.map((piece) => (typeof piece === 'string' ? piece : show(piece.value, FLAT))).join('')
  const parts = [record.namespace, caption && `« ${caption} »`, body, context && show(context, FLAT), record.caller]
  return withoutColors(parts.filter(Boolean).join(' '))
}

/** Lines that are not records have no namespace, and those before the first record have no time. */
function createRangeTest({ filter, since = -Infinity, until = Infinity }: Selection): (item: Item) => boolean {
  const known = new Map<string, boolean>()
  return ({ record, time }) => {
    if (time !== -Infinity && (time < since || time > until)) return false
    if (!record || !filter) return true
    if (known.size > MAX_NAMESPACES) known.clear()
    if (!known.has(record.namespace)) known.set(record.namespace, allows(filter, record.namespace))
    return known.get(record.namespace) === true
  }
}

function isMatch({ text, record, label }: Item, { grep, where }: Selection): boolean {
  if (record && !where.every((condition) => holds(record, condition))) return false
  if (grep.length === 0) return true
  const shown = record ? textOf(record) : withoutColors(text)
  // `^` may stand for the start of the namespace or of the label.
  return grep.every((pattern) => pattern.test(shown) || (label !== undefined && pattern.test(label + shown)))
}

/** Makes the function that picks what is shown from each batch of one log, in turn. */
export function createSelector(selection: Selection): (items: Item[]) => Item[] {
  const isInRange = createRangeTest(selection)
  if (!selection.context) return (items) => items.filter((item) => isInRange(item) && isMatch(item, selection))
  const window = new ContextWindow(selection.context)
  // `--where` alone lets other lines pass, but they are no matches to show records around.
  const canMatch = (item: Item): boolean => item.record !== undefined || selection.grep.length > 0
  return (items) =>
    items.filter(isInRange).flatMap((item) => window.add(item, canMatch(item) && isMatch(item, selection)))
}

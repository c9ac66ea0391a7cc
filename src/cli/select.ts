import { allows, type Filter } from '../record/patterns.js'
import type { DebugRecord } from '../record/record.js'
import { contentOf } from '../render/content.js'
import { FLAT, show } from '../render/value.js'
import type { Condition } from './condition.js'
import { type Context, ContextWindow } from './context.js'
import { drawnOf } from './drawn.js'
import { isError } from './is-error.js'
import type { Item } from './item.js'
import { afterPrefixes } from './read/prefix.js'
import { withoutColors, withoutTerminalCodes } from './text.js'
import { holds } from './where.js'

/** `filter`, `since`, `until` and `recordsOnly` narrow the log. `grep`, `where` and `errors` find matches in what is left. */
export interface Selection {
  filter?: Filter
  since?: number
  until?: number
  recordsOnly?: boolean
  grep: RegExp[]
  where: Condition[]
  errors?: boolean
  ignoreCase?: boolean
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

/** Lines that are not records have no namespace, and those before the first time in the log have none. */
function createRangeTest(selection: Selection): (item: Item) => boolean {
  const { filter, since = -Infinity, until = Infinity, recordsOnly } = selection
  const known = new Map<string, boolean>()
  return ({ record, time }) => {
    if (time !== -Infinity && (time < since || time > until)) return false
    if (!record) return !recordsOnly
    if (!filter) return true
    if (known.size > MAX_NAMESPACES) known.clear()
    if (!known.has(record.namespace)) known.set(record.namespace, allows(filter, record.namespace))
    return known.get(record.namespace) === true
  }
}

/** Makes the test for `--errors`, to be given each item in turn. The report of a crash goes on with its indented lines. */
function createErrorTest(): (item: Item) => boolean {
  let isInReport = false
  return (item) => {
    const goesOn = isInReport && !item.record && /^[\s}]/.test(afterPrefixes(withoutTerminalCodes(item.text)))
    const isFound = goesOn || isError(item)
    isInReport = isFound && !item.record
    return isFound
  }
}

/** The texts that `--grep` sees. Another logger's line is shown as it is in one format, and drawn in another. */
function textsOf({ text, record, foreign, label }: Item): string[] {
  if (!record) return [withoutColors(text)]
  const shown = textOf(foreign === 'json' ? drawnOf(record) : record)
  // `^` may stand for the start of the namespace or of the label.
  return [shown, ...(label === undefined ? [] : [label + shown]), ...(foreign ? withoutColors(text).split('\n') : [])]
}

function createMatchTest({ grep, where, errors, context }: Selection): (item: Item) => boolean {
  const isPartOfError = errors ? createErrorTest() : undefined
  // `--where` lets a line pass that says nothing either way, but that is no match to show records around.
  const passesUnknown = !context || grep.length > 0 || errors === true
  return (item) => {
    if (isPartOfError && !isPartOfError(item)) return false
    if (!where.every((condition) => holds(item, condition) ?? passesUnknown)) return false
    if (grep.length === 0) return true
    const texts = textsOf(item)
    return grep.every((pattern) => texts.some((text) => pattern.test(text)))
  }
}

/** Makes the function that picks what is shown from each batch of one log, in turn. */
export function createSelector(selection: Selection): (items: Item[]) => Item[] {
  const isInRange = createRangeTest(selection)
  const isMatch = createMatchTest(selection)
  if (!selection.context) return (items) => items.filter((item) => isInRange(item) && isMatch(item))
  const window = new ContextWindow(selection.context)
  return (items) => items.filter(isInRange).flatMap((item) => window.add(item, isMatch(item)))
}

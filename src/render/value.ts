// Turns a value of a record into text. This file walks the containers; leaf.ts has the tags that hold no values,
// and a `Pen` arranges the pieces.
import { unescapeKey } from '../record/keys.js'
import type { Json, JsonObject } from '../record/record.js'
import { quote } from './escape.js'
import { flat } from './flat.js'
import { showBlock, showLeaf } from './leaf.js'
import { LITERAL, MUTED, type Pen, SPECIAL } from './pen.js'
import { counted, errorText, more, textOf, word } from './words.js'

export { FLAT, MUTED, type Pen, STRING } from './pen.js'

// biome-ignore lint/suspicious/noShadowRestrictedNames: V8 removes this very call from a for-in loop, but not Object.hasOwn
const { hasOwnProperty } = Object.prototype

/** Above the deepest value that can be logged, and far below what the stack holds. */
const MAX_LEVEL = 1100

/** Programs use few keys, again and again. */
const labels = new Map<string, string>()
const MAX_LABELS = 2000
const MAX_LABEL_LENGTH = 64

/** A record's value as a Node user expects to read it. A tag that is unknown or malformed shows as the object it is. */
export function show(value: Json | undefined, pen: Pen, level = 0, column = 0): string {
  if (typeof value === 'string') return pen.string(value, level, column)
  if (typeof value !== 'object' || !value) return pen.paint(value == null ? MUTED : LITERAL, `${value}`)
  if (level > MAX_LEVEL) return '…'
  const mark = pen.hidden
  const object = value as JsonObject
  try {
    const text = pen.custom?.(value, level, column) ?? (object.$js ? showTag(object, pen, level, column) : undefined)
    if (text !== undefined) return text
  } catch (error) {
    // A malformed tag throws a TypeError, and is shown below. Anything else means that the stack has run out,
    // and trying again in another form at each level would never end.
    if (!(error instanceof TypeError)) return '…'
  }
  return Array.isArray(value)
    ? pen.group('[', showItems(value, pen, level), ']', level, column, mark)
    : pen.group('{', showFields(object, pen, level), '}', level, column, mark)
}

/** A member of the container at `level`, placed as if it had a line of its own. */
function showMember(member: Json | undefined, pen: Pen, level: number, label = ''): string {
  return label + show(member, pen, level + 1, (level + 1) * 2 + label.length)
}

function showItems(items: Json | undefined, pen: Pen, level: number): string[] {
  return (items as Json[]).map((item) => showMember(item, pen, level))
}

function showFields(fields: Json | undefined, pen: Pen, level: number, into: string[] = []): string[] {
  const column = (level + 1) * 2
  for (const key in fields as JsonObject) {
    if (!hasOwnProperty.call(fields, key)) continue
    const label = labels.get(key) ?? labelOf(key)
    const value = (fields as JsonObject)[key]
    // V8 does not inline a function that may call its caller, so the commonest values are spelled out.
    let text: string
    if (typeof value === 'string') text = pen.string(value, level + 1, column + label.length)
    else if (typeof value === 'number') text = pen.paint(LITERAL, `${value}`)
    else text = show(value, pen, level + 1, column + label.length)
    into[into.length] = label + text
  }
  return into
}

function labelOf(key: string): string {
  // This key only holds the `cut` at the end of an object.
  const label = key === '$js:…' ? '' : flat(showKey(key), ': ')
  if (labels.size >= MAX_LABELS) labels.clear()
  if (key.length <= MAX_LABEL_LENGTH) labels.set(key, label)
  return label
}

/** A key as in an object literal. A symbol or a hidden property, which a record writes `$js:name`, is in brackets. */
export function showKey(key: string): string {
  if (/^[a-z_]\w*$/i.test(key)) return key
  return key.startsWith('$js:') ? `[${word(key.slice('$js:'.length))}]` : quote(unescapeKey(key))
}

function showTag(tag: JsonObject, pen: Pen, level: number, column: number): string | undefined {
  const mark = pen.hidden
  const leaf = showLeaf(tag, pen, level)
  if (leaf !== undefined && !(leaf && tag.fields)) return leaf
  const name = word(tag.name ?? tag.$js)
  let open = `${leaf ?? name} {`
  let items: string[] = []
  switch (leaf === undefined ? tag.$js : 'instance') {
    case 'instance':
      break
    case 'boxed':
      return `[${name}: ${showMember(tag.value, pen, level)}]`
    case 'standIn': {
      const text = name
        ? `${name} ${show(tag.value, pen, level, column + name.length + 1)}`
        : show(tag.value, pen, level, column)
      return tag.unshown ? `${text} ${pen.paint(MUTED, `(toJSON leaves out ${counted(tag.unshown, 'fields')})`)}` : text
    }
    case 'array':
      open = name === 'Array' ? '[' : `${name}(${word(tag.size)}) [`
      items = showItems(tag.items, pen, level)
      break
    case 'Set':
    case 'Map':
      open = `${name}(${word(tag.size)}) {`
      items = tag.$js === 'Set' ? showItems(tag.items, pen, level) : showEntries(tag.entries, pen, level)
      break
    case 'opaque':
      items = tag.items ? showItems(tag.items, pen, level) : [pen.paint(SPECIAL, '<items unknown>')]
      break
    case 'Promise':
      items = [showResult(tag, pen, level)]
      break
    case 'Error': {
      if (tag.text) return showBlock(textOf(tag.text), pen, level)
      const head = showBlock(errorText(tag), pen, level)
      showFields(tag.fields, pen, level, items)
      if ('cause' in tag) items.push(showMember(tag.cause, pen, level, '[cause]: '))
      if ('errors' in tag) items.push(showMember(tag.errors, pen, level, '[errors]: '))
      return items.length ? pen.group(`${head} {`, items, '}', level, column, mark) : head
    }
    case 'cut': {
      const rest = pen.paint(MUTED, more(tag.more, tag.unit))
      return tag.name ? `[${name} ${rest}]` : 'text' in tag ? show(tag.text, pen, level + 1, column) + rest : rest
    }
    default:
      return undefined
  }
  return pen.group(
    open,
    showFields(tag.fields, pen, level, items),
    tag.$js === 'array' ? ']' : '}',
    level,
    column,
    mark,
  )
}

function showEntries(entries: Json | undefined, pen: Pen, level: number): string[] {
  return (entries as Json[]).map((pair) =>
    Array.isArray(pair)
      ? `${showMember(pair[0], pen, level)} => ${showMember(pair[1], pen, level)}`
      : showMember(pair, pen, level),
  )
}

function showResult(promise: JsonObject, pen: Pen, level: number): string {
  if (!('result' in promise)) return pen.paint(SPECIAL, word(promise.text ?? `<${promise.state ?? 'unknown'}>`))
  return showMember(
    promise.result,
    pen,
    level,
    promise.state === 'rejected' ? `${pen.paint(SPECIAL, '<rejected>')} ` : '',
  )
}

// Turns a value of a record into text. This file walks the containers; leaf.ts has the tags that hold no values,
// and a `Pen` arranges the pieces.
import { unescapeKey } from '../record/keys.js'
import type { Json, JsonObject } from '../record/record.js'
import { quote } from './escape.js'
import { showBlock, showLeaf } from './leaf.js'
import { LITERAL, MUTED, type Pen, SPECIAL } from './pen.js'
import { errorText, more, word } from './words.js'

export { FLAT, MUTED, type Pen, STRING } from './pen.js'

/** Above the deepest value that can be logged, and far below what the stack holds. */
const MAX_LEVEL = 1100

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
  for (const key of Object.keys(fields ?? {})) {
    // This key only holds the `cut` at the end of an object.
    into.push(showMember((fields as JsonObject)[key], pen, level, key === '$js:…' ? '' : `${showKey(key)}: `))
  }
  return into
}

/** A key as in an object literal. A symbol or a hidden property, which a record writes `$js:name`, is in brackets. */
export function showKey(key: string): string {
  if (/^[a-z_]\w*$/i.test(key)) return key
  return key.startsWith('$js:') ? `[${word(key.slice('$js:'.length))}]` : quote(unescapeKey(key))
}

function showTag(tag: JsonObject, pen: Pen, level: number, column: number): string | undefined {
  const mark = pen.hidden
  const name = word(tag.name ?? tag.$js)
  const sized = `${name}(${word(tag.size)}) `
  const member = (value: Json | undefined, label?: string): string => showMember(value, pen, level, label)
  const group = (open: string, items: string[], close = '}'): string =>
    pen.group(open, showFields(tag.fields, pen, level, items), close, level, column, mark)
  const remark = (text: Json): string => pen.paint(SPECIAL, word(text))

  switch (tag.$js) {
    case 'boxed':
      return `[${name}: ${member(tag.value)}]`
    case 'standIn':
      return `${name} ${show(tag.value, pen, level, column + name.length + 1)}`
    case 'instance':
      return group(`${name} {`, [])
    case 'array':
      return group(`${name === 'Array' ? '' : sized}[`, showItems(tag.items, pen, level), ']')
    case 'Set':
      return group(`${sized}{`, showItems(tag.items, pen, level))
    case 'Map': {
      const entry = (pair: Json): string =>
        Array.isArray(pair) ? `${member(pair[0])} => ${member(pair[1])}` : member(pair)
      return group(`${sized}{`, (tag.entries as Json[]).map(entry))
    }
    case 'opaque':
      return group(`${name} {`, tag.items ? showItems(tag.items, pen, level) : [remark('<items unknown>')])
    case 'Promise': {
      const state = remark(tag.text ?? `<${tag.state ?? 'unknown'}>`)
      const label = tag.state === 'rejected' ? `${remark('<rejected>')} ` : ''
      return group(`${name} {`, ['result' in tag ? member(tag.result, label) : state])
    }
    case 'Error': {
      const head = showBlock(errorText(tag), pen, level)
      const items = showFields(tag.fields, pen, level)
      for (const key of ['cause', 'errors']) if (key in tag) items.push(member(tag[key], `[${key}]: `))
      return items.length ? pen.group(`${head} {`, items, '}', level, column, mark) : head
    }
    case 'cut': {
      const rest = pen.paint(MUTED, more(tag.more, tag.unit))
      return tag.name ? `[${name} ${rest}]` : 'text' in tag ? show(tag.text, pen, level + 1, column) + rest : rest
    }
  }
  const leaf = showLeaf(tag, pen, level)
  return leaf && tag.fields ? group(`${leaf} {`, []) : leaf
}

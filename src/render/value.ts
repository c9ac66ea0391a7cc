import { unescapeKey } from '../record/keys.js'
import type { Json, JsonObject } from '../record/record.js'
import { escapeControls, quote } from './escape.js'
import { flat } from './flat.js'

/** Decides how the pieces of a value look and are arranged. `column` is where on its line a piece starts. */
export interface Pen {
  /** What begins a further line. */
  readonly newline: string
  /** The characters of colour codes that were written so far. */
  readonly hidden: number
  paint(color: number, text: string): string
  string(text: string, level: number, column: number): string
  /** Encloses `items`. `open` ends in the opening bracket. `mark` is what `hidden` was before either was made. */
  group(open: string, items: string[], close: string, level: number, column: number, mark: number): string
}

// Terminal colour numbers of middle brightness, which read on dark and on light backgrounds.
export const STRING = 28
export const MUTED = 244
const LITERAL = 130
const SPECIAL = 31
const PATTERN = 133

// Above the deepest value that can be logged, and far below what the stack holds.
const MAX_LEVEL = 1100

/** One line, no colour. */
export const FLAT: Pen = {
  newline: '\n',
  hidden: 0,
  paint: (_color, text) => text,
  string: (text) => quote(text),
  group: (open, items, close) => (items.length ? `${open} ${items.join(', ')} ${close}` : open + close),
}

/** A record's value as a Node user expects to read it. A tag that is unknown or malformed shows as the object it is. */
export function show(value: Json | undefined, pen: Pen, level = 0, column = 0): string {
  if (typeof value === 'string') return pen.string(value, level, column)
  if (typeof value !== 'object' || !value) return pen.paint(value == null ? MUTED : LITERAL, `${value}`)
  if (level > MAX_LEVEL) return '…'
  const mark = pen.hidden
  if (Array.isArray(value)) return pen.group('[', showItems(value, pen, level), ']', level, column, mark)
  const object = value as JsonObject
  try {
    const text = object.$js === undefined ? undefined : showTag(object, pen, level, column)
    if (text !== undefined) return text
  } catch (error) {
    // Out of stack: trying again in another form, at each level, would never end.
    if (!(error instanceof TypeError)) return '…'
  }
  return pen.group('{', showFields(object, pen, level), '}', level, column, mark)
}

function showItems(items: Json | undefined, pen: Pen, level: number): string[] {
  return (items as Json[]).map((item) => show(item, pen, level + 1, level * 2 + 2))
}

function showFields(fields: Json | undefined, pen: Pen, level: number, into: string[] = []): string[] {
  for (const key of Object.keys(fields ?? {})) {
    const label = labels.get(key) ?? labelOf(key)
    into.push(label + show((fields as JsonObject)[key], pen, level + 1, level * 2 + label.length + 2))
  }
  return into
}

/** Programs use few keys, again and again. */
const labels = new Map([['$js:…', '']])

function labelOf(key: string): string {
  const special = key.startsWith('$js:') && `[${escapeControls(key.slice(4))}]`
  const label = flat(special || (/^[a-z_]\w*$/i.test(key) ? key : quote(unescapeKey(key))), ': ')
  if (labels.size < 2000 && key.length < 40) labels.set(key, label)
  return label
}

function showTag(tag: JsonObject, pen: Pen, level: number, column: number): string | undefined {
  const mark = pen.hidden
  const word = (text: Json | undefined): string => escapeControls(`${text}`)
  const inner = (value: Json | undefined): string => show(value, pen, level + 1, level * 2 + 2)
  const count = (amount: Json | undefined, unit: string): string =>
    `${word(amount)} ${amount === 1 ? unit.slice(0, -1) : unit}`
  const more = (amount: Json | undefined, unit: string): string =>
    pen.paint(MUTED, `… ${count(amount, `more ${unit}`)}`)
  // Text that is shown bare, or the cut that replaced it.
  const bare = (text: Json | undefined): string =>
    typeof text === 'string' ? text : bare((text as JsonObject).text) + `… ${(text as JsonObject).more} more characters`
  const block = (text: string): string =>
    escapeControls(text, '\n').replaceAll('\n', () => pen.newline + '  '.repeat(level))
  const group = (open: string, items: string[], close = '}'): string =>
    pen.group(open, showFields(tag.fields, pen, level, items), close, level, column, mark)
  const withFields = (head: string): string => (tag.fields ? group(`${head} {`, []) : head)
  const name = word(tag.name ?? tag.$js)
  const sized = `${name}(${word(tag.size)}) `

  switch (tag.$js) {
    case 'undefined':
      return pen.paint(MUTED, name)
    case 'number':
      return pen.paint(LITERAL, word(tag.value))
    case 'bigint':
      return pen.paint(LITERAL, `${word(bare(tag.value))}n`)
    case 'symbol':
      return pen.paint(STRING, word(bare(tag.value)))
    case 'Date':
    case 'RegExp':
      return withFields(pen.paint(PATTERN, word(bare(tag.value ?? 'Invalid Date'))))
    case 'function': {
      const label = tag.name ? `${tag.type === 'class' ? '' : ':'} ${name}` : ' (anonymous)'
      return withFields(pen.paint(SPECIAL, `[${word(tag.type)}${label}]`))
    }
    case 'boxed':
      return `[${name}: ${inner(tag.value)}]`
    case 'instance':
      return group(`${name} {`, [])
    case 'array':
      return group(`${name === 'Array' ? '' : sized}[`, showItems(tag.items, pen, level), ']')
    case 'Set':
      return group(`${sized}{`, showItems(tag.items, pen, level))
    case 'Map':
      return group(
        `${sized}{`,
        (tag.entries as Json[]).map((pair) =>
          Array.isArray(pair) ? `${inner(pair[0])} => ${inner(pair[1])}` : inner(pair),
        ),
      )
    case 'binary': {
      const missing = (tag.size as number) - (tag.hex as string).length / 2
      return `<${name}${word(tag.hex).replace(/../g, ' $&')}${missing ? ` ${more(missing, 'bytes')}` : ''}>`
    }
    case 'Error': {
      const message = bare(tag.message)
      const title = bare(tag.name) + (message && `: ${message}`)
      const stack = tag.stack ? bare(tag.stack) : ''
      // A stack is written when the error is made: a name or message given later is not in it.
      const current = stack.includes(message) && stack.startsWith(bare(tag.name))
      const frames = stack.slice(Math.max(0, stack.search(/\n +at /)))
      const text = current ? stack : stack ? title + frames.replace(/^\n?/, '\n') : `[${title}]`
      const head = (tag.class ? `${word(tag.class)} ` : '') + block(text)
      const items = showFields(tag.fields, pen, level)
      for (const key of ['cause', 'errors']) if (key in tag) items.push(`[${key}]: ${inner(tag[key])}`)
      return items.length ? pen.group(`${head} {`, items, '}', level, column, mark) : head
    }
    case 'Promise':
      return `${name} { ${pen.paint(SPECIAL, word(tag.text ?? '<unknown>'))} }`
    case 'opaque':
      return `${name} { ${pen.paint(SPECIAL, '<items unknown>')} }`
    case 'xml':
    case 'text':
      return block(bare(tag.text))
    case 'thrown':
      return pen.paint(SPECIAL, `[threw ${word(tag.text)}]`)
    case 'cycle':
      return pen.paint(SPECIAL, '[Circular]')
    case 'redacted':
      return pen.paint(SPECIAL, '[redacted]')
    case 'holes':
      return pen.paint(MUTED, `<${count(tag.count, 'empty items')}>`)
    case 'cut': {
      const rest = more(tag.more, word(tag.unit))
      return tag.name ? `[${name} ${rest}]` : 'text' in tag ? show(tag.text, pen, level + 1, column) + rest : rest
    }
  }
}

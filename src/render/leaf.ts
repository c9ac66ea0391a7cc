import type { JsonObject } from '../record/record.js'
import { escapeControls } from './escape.js'
import { LITERAL, MUTED, PATTERN, type Pen, SPECIAL, STRING } from './pen.js'
import { counted, more, textOf, word } from './words.js'

/** Text of several lines, each indented to `level`. */
export function showBlock(text: string, pen: Pen, level: number): string {
  return escapeControls(text, '\n')
    .split('\n')
    .map((line) => pen.blockLine?.(line) ?? line)
    .join(pen.newline + '  '.repeat(level))
}

/** A tag that holds no other values, apart from `fields`, which are left to the caller. Nothing for other tags. */
export function showLeaf(tag: JsonObject, pen: Pen, level: number): string | undefined {
  const { name, value } = tag
  const paint = (color: number, text: string): string => pen.paint(color, word(text))

  switch (tag.$js) {
    case 'undefined':
      return paint(MUTED, 'undefined')
    case 'number':
      return paint(LITERAL, `${value}`)
    case 'bigint':
      return paint(LITERAL, `${textOf(value)}n`)
    case 'symbol':
      return paint(STRING, textOf(value))
    case 'Date':
    case 'RegExp':
      return paint(PATTERN, (name ? `${name} ` : '') + textOf(value ?? 'Invalid Date'))
    case 'function': {
      const label = name ? `${tag.type === 'class' ? '' : ':'} ${name}` : ' (anonymous)'
      return paint(SPECIAL, `[${tag.type}${label}${tag.extends ? ` extends ${tag.extends}` : ''}]`)
    }
    case 'binary': {
      const missing = (tag.size as number) - (tag.hex as string).length / 2
      const bytes = word(tag.hex).replace(/../g, ' $&')
      return `<${word(name)}${bytes}${missing ? ` ${paint(MUTED, more(missing, 'bytes'))}` : ''}>`
    }
    case 'xml':
    case 'text':
      return showBlock(textOf(tag.text), pen, level)
    case 'thrown':
      return paint(SPECIAL, `[threw ${tag.text}]`)
    case 'cycle':
      return paint(SPECIAL, '[Circular]')
    case 'ref':
      return paint(SPECIAL, `[same as ${tag.path}]`)
    case 'redacted':
      return paint(SPECIAL, '[redacted]')
    case 'holes':
      return paint(MUTED, `<${counted(tag.count, 'empty items')}>`)
  }
}

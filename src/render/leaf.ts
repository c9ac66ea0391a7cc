import type { JsonObject } from '../record/record.js'
import { escapeControls } from './escape.js'
import { LITERAL, MUTED, PATTERN, type Pen, SPECIAL, STRING } from './pen.js'
import { counted, more, textOf, word } from './words.js'

/** Text of several lines, each indented to `level`. */
export function showBlock(text: string, pen: Pen, level: number): string {
  // A stack is nearly always printable ASCII in lines, and needs no closer look.
  const clean = /[^\n -~]/.test(text) ? escapeControls(text, '\n') : text
  const lines = clean.split('\n')
  return (pen.blockLine ? lines.map(pen.blockLine, pen) : lines).join(pen.newline + '  '.repeat(level))
}

/** A tag that holds no other values, apart from `fields`, which are left to the caller. Nothing for other tags. */
export function showLeaf(tag: JsonObject, pen: Pen, level: number): string | undefined {
  const { name, value } = tag
  switch (tag.$js) {
    case 'undefined':
      return paint(pen, MUTED, 'undefined')
    case 'number':
      return paint(pen, LITERAL, `${value}`)
    case 'bigint':
      return paint(pen, LITERAL, `${textOf(value)}n`)
    case 'symbol':
      return paint(pen, STRING, textOf(value))
    case 'Date':
    case 'RegExp':
      return paint(pen, PATTERN, (name ? `${name} ` : '') + textOf(value ?? 'Invalid Date'))
    case 'function': {
      const label = name ? `${tag.type === 'class' ? '' : ':'} ${name}` : ' (anonymous)'
      return paint(pen, SPECIAL, `[${tag.type}${label}${tag.extends ? ` extends ${tag.extends}` : ''}]`)
    }
    case 'binary': {
      const missing = (tag.size as number) - (tag.hex as string).length / 2
      const bytes = word(tag.hex).replace(/../g, ' $&')
      return `<${word(name)}${bytes}${missing ? ` ${paint(pen, MUTED, more(missing, 'bytes'))}` : ''}>`
    }
    case 'xml':
      return showBlock(textOf(tag.text), pen, level)
    case 'text':
      return showBlock(pen.isOneLine ? onOneLine(textOf(tag.text)) : textOf(tag.text), pen, level)
    case 'thrown':
      return paint(pen, SPECIAL, `[threw ${tag.text}]`)
    case 'cycle':
      return paint(pen, SPECIAL, '[Circular]')
    case 'ref':
      return paint(pen, SPECIAL, `[same as ${tag.path}]`)
    case 'redacted':
      return paint(pen, SPECIAL, '[redacted]')
    case 'holes':
      return paint(pen, MUTED, `<${counted(tag.count, 'empty items')}>`)
  }
}

function onOneLine(text: string): string {
  return text.includes('\n')
    ? text
        .split('\n')
        .flatMap((line) => line.trim() || [])
        .join(' ')
    : text
}

function paint(pen: Pen, color: number, text: string): string {
  return pen.paint(color, escapeControls(text))
}

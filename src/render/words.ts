// Uncoloured text made from the members of a tag. A file can hold anything, so a member may be of any type.
import type { Json, JsonObject } from '../record/record.js'
import { escapeControls } from './escape.js'

type Member = Json | undefined

/** A name or a number, safe to print on one line. */
export function word(member: Member): string {
  return escapeControls(`${member}`)
}

/** `1 item`, `2 items`. `unit` is the plural. */
export function counted(amount: Member, unit: string): string {
  return word(`${amount} ${amount === 1 ? unit.slice(0, -1) : unit}`)
}

/** The mark for what is left out: `… 9 more items`. */
export function more(amount: Member, unit: Member): string {
  return `… ${counted(amount, `more ${unit}`)}`
}

/** Text that is shown without quotes. If a limit replaced it with a `cut` tag: its start, and the mark. */
export function textOf(member: Member): string {
  if (typeof member === 'string') return member
  return textOf((member as JsonObject).text) + more((member as JsonObject).more, 'characters')
}

/** An error's class, name, message and stack, with raw line breaks. */
export function errorText(error: JsonObject): string {
  const name = textOf(error.name)
  const message = textOf(error.message)
  const stack = textOf(error.stack || '')
  const title = titleOf(name, `${error.class ?? name}`)
  const headline = title + (message && `: ${message}`)
  if (!stack) return `[${headline}]`
  if (stack.startsWith(name) && stack.includes(message)) return title + stack.slice(name.length)
  // A stack is written when the error is made, so it lacks a name or a message that was given later.
  return headline + stack.slice(Math.max(0, stack.search(/\n +at /))).replace(/^\n?/, '\n')
}

/** Names both the class and the name, without repeating either: `HttpError`, `Timeout Error`, `BadInput [TypeError]`. */
function titleOf(name: string, className: string): string {
  return className.includes(name) ? className : `${className} ${name === 'Error' ? name : `[${name}]`}`
}

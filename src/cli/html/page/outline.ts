// Values as the terminal's renderer shows them, kept in pieces that can open and close.
//
// The renderer builds strings, so colours and groups travel within them as control characters. Logged text cannot
// imitate those: the renderer spells out every control character but the newline.
import type { Json, JsonObject } from '../../../record/record.js'
import { quote } from '../../../render/escape.js'
import { type Pen, STRING } from '../../../render/value.js'

/** What stands between a pair of brackets. Each member is a line, which may hold further groups. */
export interface Group {
  open: string
  members: string[]
  close: string
}

/** A stretch of text, and its terminal colour if it has one. */
export interface Run {
  text: string
  color: number | undefined
}

const GROUP = /\x01(\d+)\x02/g
const NO_COLOR = '\x0f'
// The characters after NO_COLOR stand for the entries of `colors`.
const FIRST_COLOR = 0x10
const COLOR = /([\x0f-\x1f])/g
const colors: number[] = []

/** A line of a stack, without the text that may follow the last one. */
export const STACK_FRAMES = /(\n +at .*?(?::\d+:\d+|<anonymous>|\(native|\(index \d+)\)?(?![\w):]))/g
/** The characters of a closed line, which is more than a wide window shows. */
const PREVIEW_LENGTH = 320
const WHOLE_LENGTH = 160
// Each level of a closed line gets this share of the room of the level above, so that one member cannot take it all.
const MEMBER_SHARE = 1 / 4
const MIN_GROUP_ROOM = 10
const MIN_MEMBER_ROOM = 80
const LONG_LINE = 100

/** Text that is shown in one piece ends on a whole character. */
export function startOf(text: string, length: number): string {
  return text.length > length ? text.slice(0, length).replace(/[\ud800-\udbff]$/, '') : text
}

function oneLine(text: string): string {
  return text.replace(STACK_FRAMES, '').replace(/\n\s*/g, ' ')
}

export function runsOf(text: string): Run[] {
  // With a capturing group, the colours are the odd pieces.
  return text.split(COLOR).flatMap((piece, at, pieces) => {
    if (at % 2 || !piece) return []
    return { text: piece, color: at ? colors[pieces[at - 1].charCodeAt(0) - FIRST_COLOR] : undefined }
  })
}

/** A pen whose results are lines that refer to its groups. One instance serves one record. */
export class Outline implements Pen {
  readonly newline = '\n'
  readonly hidden = 0
  private readonly groups: Group[] = []

  paint(color: number, text: string): string {
    if (!colors.includes(color)) colors.push(color)
    return String.fromCharCode(FIRST_COLOR + colors.indexOf(color)) + text + NO_COLOR
  }

  string(text: string): string {
    if (text.length <= LONG_LINE || !text.includes('\n')) return this.paint(STRING, quote(text))
    const lines = text.split(/(?<=\n)/)
    return lines.map((line) => this.paint(STRING, quote(line))).join(' +\n  ')
  }

  group(open: string, members: string[], close: string): string {
    return members.length ? `\x01${this.groups.push({ open, members, close }) - 1}\x02` : open + close
  }

  /** Whether a line has more to show than it does when closed. */
  opens(line: string): boolean {
    return line.length > LONG_LINE || /[\x01\n]/.test(line)
  }

  /** An open line: its text, and between the texts the members of each group. */
  opened(line: string): (string | string[])[] {
    const [start, ...rest] = line.split(GROUP)
    const parts: (string | string[])[] = []
    let text = start
    for (let at = 0; at < rest.length; at += 2) {
      const { open, members, close } = this.groups[Number(rest[at])]
      parts.push(text + open, members)
      text = close + rest[at + 1]
    }
    return [...parts, text]
  }

  /** A closed line: on one line and without stack frames. It is whole if that is short. */
  closed(line: string): string {
    const writeOut = (_marker: string, id: number): string => {
      const { open, members, close } = this.groups[id]
      return `${open} ${members.slice(0, WHOLE_LENGTH).join(', ')} ${close}`
    }
    for (let text = oneLine(line); text.length <= WHOLE_LENGTH; text = oneLine(text.replace(GROUP, writeOut))) {
      if (text.search(GROUP) < 0) return text
    }
    return this.shortened(line, PREVIEW_LENGTH)
  }

  /** The start of a line, with less of each deeper level. */
  private shortened(line: string, room: number): string {
    const text = oneLine(line).replace(GROUP, (_marker, id) => {
      const { open, members, close } = this.groups[id]
      if (room < MIN_GROUP_ROOM) return `${oneLine(open)}…${close}`
      let shown = ''
      for (const member of members) {
        if (shown.length > room) return `${oneLine(open)} ${shown}, … ${close}`
        shown += (shown && ', ') + this.shortened(member, room * MEMBER_SHARE)
      }
      return `${oneLine(open)} ${shown} ${close}`
    })
    const limit = Math.max(room * 2, MIN_MEMBER_ROOM)
    return text.length > limit ? `${startOf(text, limit)}${NO_COLOR}…` : text
  }

  /** Whether `wanted` is in the line or anywhere below it. */
  holds(line: string, wanted: RegExp): boolean {
    return this.opened(line).some((part) =>
      typeof part === 'string'
        ? wanted.test(part.replace(COLOR, ''))
        : part.some((member) => this.holds(member, wanted)),
    )
  }
}

/** How many members a closed line can show at each depth. A Map's entry takes a depth of its own, and needs two. */
const MEMBERS_BY_DEPTH = [110, 30, 8, 8, 4, 2, 2, 2]
const MAX_NESTING = 40

/** As much of a value as its closed line can show. Scrolling past a value of megabytes then costs no more than any. */
export function abridge(value: Json | undefined, depth = 0, nesting = 0): Json | undefined {
  if (typeof value === 'string') return startOf(value, PREVIEW_LENGTH * 4)
  if (typeof value !== 'object' || value === null) return value
  const object = value as JsonObject
  // A tag needs all its members, and its brackets are those of the list or the fields within it.
  const isTag = object.$js !== undefined && nesting < MAX_NESTING
  const kept = isTag ? Infinity : (MEMBERS_BY_DEPTH[depth] ?? 0)
  const inner = (member: Json | undefined) => abridge(member, isTag ? depth : depth + 1, nesting + 1)
  const cut = (size: number, unit: string) => (size > kept ? [{ $js: 'cut', more: size - kept, unit }] : [])
  if (nesting > MAX_NESTING) return '…'
  if (Array.isArray(value)) return [...value.slice(0, kept).map(inner), ...cut(value.length, 'items')] as Json[]
  const keys = Object.keys(object)
  return Object.fromEntries([
    ...keys.slice(0, kept).map((key) => [key, inner(object[key])]),
    ...cut(keys.length, 'keys').map((tag) => ['$js:…', tag]),
  ])
}

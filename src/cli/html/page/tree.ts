// Draws the lines of an outline as items that open and close. Only what is open has elements.
import { MUTED } from '../../../render/value.js'
import { button, element, inked } from './dom.js'
import { digitsOf } from './format.js'
import { Outline, type Run, runsOf, STACK_FRAMES } from './outline.js'

export const ITEM = '[role=treeitem]'

/** How many members are listed at once. Further ones are in ranges that open. */
const MEMBERS_AT_ONCE = 100
/** How many characters are laid out at first. Each press of the button for more doubles it. */
const TEXT_AT_ONCE = 10_000
const TEXT_BEFORE_FOUND = 200
// The way to a match is opened this far. All the levels that a value can have would overflow the stack.
const MAX_OPENED_LEVELS = 70
// A search for one letter is found everywhere.
const MAX_MARKS = 200
// Frames that are not the program's own.
const FOREIGN_FRAME = /node_modules|node:|\(<anonymous>/

const drawers = new WeakMap<Element, (open: boolean) => void>()

/** Makes `item` one that opens and closes. `draw` fills it for either state. */
export function makeOpenable(item: HTMLElement, draw: (open: boolean) => void, open: boolean): void {
  item.role = 'treeitem'
  drawers.set(item, draw)
  setOpen(item, open)
}

export const isOpen = (item: Element): boolean => item.ariaExpanded === 'true'

/** Does nothing to an item that has nothing to open. */
export function setOpen(item: Element, open: boolean): void {
  const draw = drawers.get(item)
  if (!draw) return
  item.ariaExpanded = `${open}`
  draw(open)
}

/** The values of one row. What the reader searches for is marked, and the way to its first place is open. */
export class Tree {
  readonly outline = new Outline()
  /** How many lists of members are being drawn within each other. */
  private level = 0

  /** `wanted` is in lower case. */
  constructor(private readonly wanted: string) {}

  /** A text without groups, in its colours. A long one starts shortly before what the reader searches for. */
  text(text: string): HTMLElement {
    const runs = runsOf(text)
    const found = this.marksIn(plainText(runs))[0] ?? 0
    if (found < TEXT_AT_ONCE) return this.line(runs)
    const skipped = found - TEXT_BEFORE_FOUND
    const showStart = (): void => line.replaceWith(this.line(runs))
    const line = this.line(runs, skipped)
    line.prepend(button('action', '', showStart, `${digitsOf(skipped)} earlier characters …`))
    return line
  }

  closed(line: string): HTMLElement {
    const closed = this.text(this.outline.closed(line))
    closed.classList.add('closed')
    return closed
  }

  opened(line: string): HTMLElement[] {
    return this.outline
      .opened(line)
      .map((part) => (typeof part === 'string' ? this.text(part) : this.members(part, 0, part.length)))
  }

  item(line: string, open = false): HTMLElement {
    const item = element('div', 'item')
    item.role = 'treeitem'
    const draw = (open: boolean): void => item.replaceChildren(...(open ? this.opened(line) : [this.closed(line)]))
    if (this.outline.opens(line)) makeOpenable(item, draw, open)
    else item.append(this.text(line))
    return item
  }

  private members(lines: string[], from: number, to: number): HTMLElement {
    const found =
      this.wanted && this.level < MAX_OPENED_LEVELS
        ? lines.findIndex((line, at) => at >= from && at < to && this.outline.holds(line, this.wanted))
        : -1
    const list = element('div', 'members')
    list.role = 'group'
    this.level++
    const listed = Math.min(from + MEMBERS_AT_ONCE, to)
    for (let at = from; at < listed; at++) list.append(this.item(lines[at], at === found))
    let step = MEMBERS_AT_ONCE
    while (step * MEMBERS_AT_ONCE < to - from) step *= MEMBERS_AT_ONCE
    for (let start = listed; start < to; ) {
      const end = Math.min(start - ((start - from) % step) + step, to)
      list.append(this.range(lines, start, end, found >= start && found < end))
      start = end
    }
    this.level--
    return list
  }

  private range(lines: string[], from: number, to: number, open: boolean): HTMLElement {
    const item = element('div', 'item')
    const title = this.text(this.outline.paint(MUTED, `[${digitsOf(from)} … ${digitsOf(to - 1)}]`))
    makeOpenable(item, (open) => item.replaceChildren(title, open ? this.members(lines, from, to) : ''), open)
    return item
  }

  /** `length` characters of the runs from `start` on, and a button for the rest. */
  private line(runs: Run[], start = 0, length = TEXT_AT_ONCE): HTMLElement {
    const line = element('div', 'line')
    const whole = plainText(runs)
    const splitsCharacter = (whole.codePointAt(start + length - 1) ?? 0) > 0xffff
    const end = Math.min(start + length + Number(splitsCharacter), whole.length)
    const marks = this.marksIn(whole.slice(start, end)).map((at) => at + start)
    let at = 0
    for (const { text, color } of runs) {
      const from = Math.max(at, start)
      at += text.length
      const to = Math.min(at, end)
      if (from >= to) continue
      const piece = line.appendChild(color === undefined ? element('span', '') : inked(element('span', ''), color))
      let done = from
      for (const mark of marks) {
        const [markFrom, markTo] = [Math.max(mark, from), Math.min(mark + this.wanted.length, to)]
        if (markFrom >= markTo) continue
        piece.append(...dimFrames(whole.slice(done, markFrom)), element('mark', '', whole.slice(markFrom, markTo)))
        done = markTo
      }
      piece.append(...dimFrames(whole.slice(done, to)))
    }
    if (end < whole.length) {
      const showMore = (): void => more.replaceWith(this.line(runs, end, length * 2))
      const more = button('action', '', showMore, `… ${digitsOf(whole.length - end)} more characters`)
      line.append(more)
    }
    return line
  }

  private marksIn(text: string): number[] {
    if (!this.wanted) return []
    const pattern = new RegExp(this.wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'gi')
    const marks: number[] = []
    for (const found of text.matchAll(pattern)) if (marks.push(found.index) === MAX_MARKS) break
    return marks
  }
}

function plainText(runs: Run[]): string {
  return runs.map((run) => run.text).join('')
}

function dimFrames(text: string): (Node | string)[] {
  // With a capturing group, the frames are the odd pieces.
  return text
    .split(STACK_FRAMES)
    .map((piece, at) => (at % 2 && FOREIGN_FRAME.test(piece) ? element('span', 'muted', piece) : piece))
}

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

// From the first to the last letter of a right-to-left script, without passing a quote or a bracket.
const LETTER = '[\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc]'
const RIGHT_TO_LEFT = new RegExp(`(${LETTER}(?:[^'"«»{}[\\]\\n]*${LETTER})?)`)

type Stretch = [from: number, to: number]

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

/** A button that shows more of a text. It stays behind, empty, so that the parts of a row keep their places. */
function unfolder(label: string, unfold: () => void): HTMLElement {
  const made = button(
    'action unfolder',
    '',
    () => {
      Object.assign(made, { hidden: true, textContent: '' })
      unfold()
    },
    label,
  )
  return made
}

/** The parts of a row that can be opened. */
const partsOf = (row: Element): HTMLElement[] => [...row.querySelectorAll<HTMLElement>('[aria-expanded], .unfolder')]

/** The places of the parts that are open. */
export function openPartsOf(row: Element): number[] {
  return partsOf(row).flatMap((part, place) => (isOpen(part) || part.hidden ? place : []))
}

/** Opens the parts at these places, and closes the others. */
export function restoreParts(row: Element, places: number[]): void {
  let parts = partsOf(row)
  for (let place = 0; place < parts.length; place++) {
    const part = parts[place]
    const open = places.includes(place)
    if (open === isOpen(part)) continue
    if (part.ariaExpanded) setOpen(part, open)
    else part.click()
    parts = partsOf(row)
  }
}

/** The values of one row. What the reader searches for is marked, and the way to its first place is open. */
export class Tree {
  readonly outline = new Outline()
  /** How many lists of members are being drawn within each other. */
  private level = 0

  constructor(private readonly wanted: RegExp | undefined) {}

  /** A text without groups, in its colours. A long one starts shortly before what the reader searches for. */
  text(text: string): HTMLElement {
    const runs = runsOf(text)
    const found = this.marksIn(plainText(runs))[0]?.[0] ?? 0
    if (found < TEXT_AT_ONCE) return this.line(runs)
    const skipped = found - TEXT_BEFORE_FOUND
    const showStart = (): void => line.replaceChildren(earlier, ...this.line(runs).childNodes)
    const earlier = unfolder(`${digitsOf(skipped)} earlier characters …`, showStart)
    const line = this.line(runs, skipped)
    line.prepend(earlier)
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

  /** Whether the search finds something in the line or below it. */
  finds(line: string): boolean {
    return this.wanted !== undefined && this.outline.holds(line, this.wanted)
  }

  private members(lines: string[], from: number, to: number): HTMLElement {
    const found =
      this.level < MAX_OPENED_LEVELS ? lines.findIndex((line, at) => at >= from && at < to && this.finds(line)) : -1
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
    const marks = this.marksIn(whole.slice(start, end)).map(([from, to]): Stretch => [from + start, to + start])
    let at = 0
    for (const { text, color } of runs) {
      const from = Math.max(at, start)
      at += text.length
      const to = Math.min(at, end)
      if (from >= to) continue
      const piece = line.appendChild(color === undefined ? element('span', '') : inked(element('span', ''), color))
      let done = from
      // With a capturing group, the right-to-left stretches are the odd pieces. Each stays where it was logged.
      for (const [place, { length }] of whole.slice(from, to).split(RIGHT_TO_LEFT).entries()) {
        const holder = place % 2 ? piece.appendChild(element('bdi', '')) : piece
        holder.append(...marked(whole, [done, done + length], marks))
        done += length
      }
    }
    if (end < whole.length) {
      const showMore = (): void => more.after(this.line(runs, end, length * 2))
      const more = unfolder(`… ${digitsOf(whole.length - end)} more characters`, showMore)
      line.append(more)
    }
    return line
  }

  private marksIn(text: string): Stretch[] {
    if (!this.wanted) return []
    const marks: Stretch[] = []
    for (const found of text.matchAll(new RegExp(this.wanted, 'gi'))) {
      if (marks.push([found.index, found.index + found[0].length]) === MAX_MARKS) break
    }
    return marks
  }
}

/** A stretch of `text`, with the marks that fall within it. */
function marked(text: string, [from, to]: Stretch, marks: Stretch[]): (Node | string)[] {
  const nodes: (Node | string)[] = []
  let done = from
  for (const mark of marks) {
    const [markFrom, markTo] = [Math.max(mark[0], from), Math.min(mark[1], to)]
    if (markFrom >= markTo) continue
    nodes.push(...dimFrames(text.slice(done, markFrom)), element('mark', '', text.slice(markFrom, markTo)))
    done = markTo
  }
  return [...nodes, ...dimFrames(text.slice(done, to))]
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

// Reads a long array, or an export that has one inside, element by element, so that memory stays flat.
import { BROKEN, JsonScanner, UNFINISHED } from './json-scanner.js'
import { type Output, PIECE_OVERHEAD } from './output.js'
import { isExport } from './signs.js'

/** Up to this size a value is parsed whole. Beyond it, it is tested for being an export each time that it doubles. */
export const LARGE_VALUE = 1 << 18

/** Damage makes text be scanned again. This many times the input's length keeps the time linear. */
const MAX_RESCANS = 8

const SEPARATORS = /[\s,]*/y
/** Where an element is likely to start: after a comma or a bracket, with a record's first key, or on a line of its own. */
const START_OF_ELEMENT = /(?<=[,[])\{"|(?<=,)\["\d|(?<=.)\{"level":|\{(?<=\n[ \t]*\{)(\n|$)/s
/** Enough for such a start that lies across two pieces of text. */
const LONGEST_START = 16
const LITERAL = /[\w.+-]+/y

export interface ListHandlers {
  /**
   * Takes a whole value, and tells whether it was valid JSON.
   * One that is no element of an array is a key or the export's own data, unless it holds records.
   */
  value(text: string, isElement: boolean): boolean
  /** Text that is not valid JSON. */
  damaged(text: string): void
}

interface Value {
  scanner: JsonScanner
  /** Nothing once the value is over the limit. */
  pieces: string[] | undefined
  size: number
  nextCheck: number
}

export class ListReader {
  /** The opening brackets of the containers that are being read member by member. */
  private containers: string[] = []
  private value: Value | undefined
  /** After damage: the text not yet searched for the start of the next element. */
  private unsearched: string | undefined
  private rescanBudget = 0

  constructor(
    private readonly output: Output,
    private readonly handlers: ListHandlers,
  ) {}

  get isWaiting(): boolean {
    return this.containers.length > 0 || this.value !== undefined || this.unsearched !== undefined
  }

  /** Starts on the text of an export, whose outermost value is not to be held. */
  enter(text: string): void {
    const start = text.search(/\S/)
    this.containers.push(text[start])
    this.write(text.slice(start + 1))
  }

  /** Reads past the rest of a value that is over the limit. */
  skip(scanner: JsonScanner): void {
    this.value = { scanner, pieces: undefined, size: 0, nextCheck: Infinity }
    this.output.tooLong()
  }

  write(piece: string): void {
    this.rescanBudget += piece.length * MAX_RESCANS
    this.read(piece)
  }

  endLine(): void {
    this.write('\n')
    // The next line is as good a place to start again as any.
    if (this.unsearched !== undefined) this.end()
  }

  end(): void {
    while (this.value) this.read(this.recover(this.value, ''))
    if (this.unsearched) this.handlers.damaged(this.unsearched)
    this.unsearched = undefined
    this.containers = []
  }

  private read(piece: string): void {
    let text = piece
    while (text !== '') {
      if (this.unsearched !== undefined) text = this.findNextElement(this.unsearched + text)
      else text = this.value ? this.continueValue(this.value, text) : this.startValue(text)
    }
  }

  // Each of the next three reads the start of the text, and returns what is left to read.

  private startValue(text: string): string {
    SEPARATORS.lastIndex = 0
    SEPARATORS.test(text)
    const rest = text.slice(SEPARATORS.lastIndex)
    if (rest === '') return ''
    const first = rest[0]
    const container = this.containers.at(-1)
    if (first === '[' && !container) this.containers.push(first)
    else if (first === (container === '{' ? '}' : ']')) this.containers.pop()
    else if ('{["'.includes(first)) {
      this.value = { scanner: new JsonScanner(), pieces: [], size: 0, nextCheck: LARGE_VALUE }
      return rest
    } else if (first !== ':' || container !== '{') {
      LITERAL.lastIndex = 0
      const literal = LITERAL.exec(rest)?.[0]
      if (literal === undefined) this.unsearched = ''
      else if (container !== '{') this.handlers.damaged(literal)
      return rest.slice(literal?.length)
    }
    return rest.slice(1)
  }

  private continueValue(value: Value, text: string): string {
    const end = value.scanner.scan(text)
    if (end === BROKEN) return this.recover(value, text)
    const piece = end === UNFINISHED ? text : text.slice(0, end)
    value.pieces?.push(piece)
    value.size += piece.length + PIECE_OVERHEAD
    if (value.pieces && value.size > Math.min(value.nextCheck, this.output.limit) && end === UNFINISHED) {
      value.nextCheck = value.size * 2
      const held = value.pieces.join('')
      if (isExport(held) && this.mayRescan(held)) return this.descend(held)
    }
    if (value.pieces && value.size > this.output.limit) {
      value.pieces = undefined
      this.output.tooLong()
    }
    if (end === UNFINISHED) return ''
    this.value = undefined
    const whole = value.pieces?.join('')
    const rest = text.slice(end)
    // After a lost quote, a value can seem to end where it does not.
    const isIntact =
      !whole || (!/^[^\s,:{}\]]/.test(rest) && this.handlers.value(whole, this.containers.at(-1) !== '{'))
    return isIntact ? rest : this.recover(value, rest)
  }

  private findNextElement(text: string): string {
    const next = text.search(START_OF_ELEMENT)
    if (next < 0) {
      const end = text.length > LARGE_VALUE ? text.length - LONGEST_START : 0
      this.handlers.damaged(text.slice(0, end))
      this.unsearched = text.slice(end)
      return ''
    }
    this.handlers.damaged(text.slice(0, next))
    this.unsearched = undefined
    if (this.containers.at(-1) !== '[') this.containers.push('[')
    return text.slice(next)
  }

  /** Gives up on the value, and returns the text that may still have whole elements. */
  private recover(value: Value, rest: string): string {
    const held = value.pieces?.join('') ?? ''
    const scanned = held + rest.slice(0, value.scanner.brokenAt)
    this.value = undefined
    if (!this.mayRescan(scanned)) {
      this.handlers.damaged(held + rest)
      return ''
    }
    if (isExport(scanned)) return this.descend(held + rest)
    this.unsearched = ''
    return held + rest
  }

  private descend(text: string): string {
    this.value = undefined
    this.containers.push(text[0])
    return text.slice(1)
  }

  private mayRescan(text: string): boolean {
    if (this.rescanBudget < text.length) return false
    this.rescanBudget -= text.length
    return true
  }
}

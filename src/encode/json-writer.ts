import { allocateLine, type Line } from './line.js'

/** Thrown when a line outgrows its limit. */
export const TOO_LONG = Symbol('too long')

// Up to here a loop beats the calls into the runtime that longer strings are worth.
const SHORT_STRING = 96
const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/
// Room that is always free behind `length`, so that punctuation and numbers need no check of their own.
const SLACK = 64

/** Writes JSON as UTF-8, byte for byte as `JSON.stringify` would, without building its string. */
export class JsonWriter implements Line {
  bytes: Buffer
  view: DataView
  length = 0
  private limit = 0
  /** The length up to which neither the limit nor the memory needs a look. */
  private safe = 0
  private readonly home = allocateLine()

  constructor() {
    this.bytes = this.home.bytes
    this.view = this.home.view
  }

  /** Starts a line of at most `limit` bytes. */
  reset(limit: number): void {
    this.bytes = this.home.bytes
    this.view = this.home.view
    this.length = 0
    this.limit = limit
    this.safe = Math.min(limit, this.bytes.length - SLACK)
  }

  /** The bytes that are left below the limit. */
  get room(): number {
    return this.limit - this.length
  }

  /** Makes sure of memory for `size` more bytes. */
  reserve(size: number): void {
    if (this.length + size > this.safe) this.grow(size)
  }

  private grow(size: number): void {
    if (this.length > this.limit) throw TOO_LONG
    if (this.length + size + SLACK <= this.bytes.length) return
    const larger = allocateLine(Math.max(this.bytes.length * 2, this.length + size + SLACK))
    this.bytes.copy(larger.bytes, 0, 0, this.length)
    this.bytes = larger.bytes
    this.view = larger.view
    this.safe = Math.min(this.limit, this.bytes.length - SLACK)
  }

  byte(code: number): void {
    this.bytes[this.length++] = code
  }

  /** A few ASCII characters that need no escapes. */
  ascii(text: string): void {
    const { bytes } = this
    let at = this.length
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index)
    this.length = at
  }

  /** Text that is JSON already. */
  raw(json: string): void {
    if (json.length > this.room) throw TOO_LONG
    this.reserve(json.length * 3)
    this.length += this.bytes.write(json, this.length)
  }

  /** Ready-made bytes, eight at a time. Their memory must be padded with zeros to a multiple of eight. */
  copy(source: Line): void {
    this.reserve(source.length)
    const { view, length } = this
    const from = source.view
    // No eight bytes of UTF-8 read as a NaN, the only number whose bits might not survive.
    for (let at = 0; at < source.length; at += 8) view.setFloat64(length + at, from.getFloat64(at, true), true)
    this.length = length + source.length
  }

  /** A finite number. */
  number(value: number): void {
    if (value >>> 0 !== value || value > 0x7fffffff) {
      this.ascii(`${value}`)
      return
    }
    let rest = value | 0
    let digits = 1
    for (let bound = 10; rest >= bound && digits < 10; bound *= 10) digits++
    const { bytes } = this
    this.length += digits
    for (let at = this.length - 1; digits > 0; digits--) {
      const next = (rest / 10) | 0
      bytes[at--] = 48 + rest - next * 10
      rest = next
    }
  }

  string(text: string): void {
    const size = text.length
    if (size > SHORT_STRING) {
      this.longString(text)
      return
    }
    this.reserve(size * 3)
    const { bytes } = this
    let at = this.length
    bytes[at++] = 34
    for (let index = 0; index < size; index++) {
      const code = text.charCodeAt(index)
      if (code < 128) {
        if (code < 32 || code === 34 || code === 92) {
          this.raw(JSON.stringify(text))
          return
        }
        bytes[at++] = code
      } else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6)
        bytes[at++] = 0x80 | (code & 63)
      } else if (code >> 11 !== 27) {
        bytes[at++] = 0xe0 | (code >> 12)
        bytes[at++] = 0x80 | ((code >> 6) & 63)
        bytes[at++] = 0x80 | (code & 63)
      } else {
        this.raw(JSON.stringify(text))
        return
      }
    }
    bytes[at++] = 34
    this.length = at
  }

  private longString(text: string): void {
    if (text.length > this.room) throw TOO_LONG
    if (NEEDS_ESCAPE.test(text)) this.raw(JSON.stringify(text))
    else {
      this.byte(34)
      this.raw(text)
      this.byte(34)
    }
  }
}

/** `text` in the form that `JsonWriter.copy` takes. */
export function prepare(text: string): Line {
  const length = Buffer.byteLength(text)
  const line = allocateLine(length + 8)
  line.bytes.fill(0).write(text)
  line.length = length
  return line
}

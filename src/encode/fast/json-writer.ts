import { allocateLine, type Line } from './line.js'

/** Thrown when a line outgrows its limit. */
export const TOO_LONG = Symbol('too long')

// Up to here a loop beats the calls into the runtime that longer strings are worth.
const SHORT_STRING = 96
const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/
// Room that is always free behind `length`, so that punctuation and numbers need no check of their own.
const SLACK = 64

function countDigits(whole: number): number {
  return whole < 1e7 ? (whole < 1e5 ? 5 : whole < 1e6 ? 6 : 7) : whole < 1e8 ? 8 : whole < 1e9 ? 9 : 10
}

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
  copy(from: DataView, offset: number, size: number): void {
    this.reserve(size)
    const { view, length } = this
    // No eight bytes of UTF-8 read as a NaN, the only number whose bits might not survive.
    for (let at = 0; at < size; at += 8) view.setFloat64(length + at, from.getFloat64(offset + at, true), true)
    this.length = length + size
  }

  boolean(value: boolean): void {
    this.view.setUint32(this.length, value ? 0x74727565 : 0x66616c73)
    this.length += 4
    if (!value) this.byte(101)
  }

  /** A finite number. */
  number(value: number): void {
    if (value >= 0 && (value | 0) === value) this.digits(value | 0)
    else this.fraction(value)
  }

  private digits(whole: number): void {
    const count = whole < 1e4 ? (whole < 100 ? (whole < 10 ? 1 : 2) : whole < 1e3 ? 3 : 4) : countDigits(whole)
    const { bytes, length } = this
    this.length = length + count
    for (let rest = whole, at = length + count - 1; at >= length; at--) {
      const next = (rest / 10) | 0
      bytes[at] = 48 + rest - next * 10
      rest = next
    }
  }

  /** Prices and timings have few decimals, and writing those by hand spares them the general conversion. */
  private fraction(value: number): void {
    const size = Math.abs(value)
    const thousandths = (size * 1000 + 0.5) | 0
    // A decimal this short that reads back as the same number is the shortest one, which is what JSON has.
    if (size > 2e6 || thousandths / 1000 !== size) {
      this.ascii(`${value}`)
      return
    }
    if (value < 0) this.byte(45)
    const whole = (thousandths / 1000) | 0
    this.digits(whole)
    let rest = thousandths - whole * 1000
    if (rest > 0) this.byte(46)
    while (rest > 0) {
      const digit = (rest / 100) | 0
      this.byte(48 + digit)
      rest = (rest - digit * 100) * 10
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
    const start = this.length + 1
    for (let index = 0; index < size; index++) {
      const code = text.charCodeAt(index)
      if (code < 32 || code > 126 || code === 34 || code === 92) {
        this.awkwardString(text)
        return
      }
      bytes[start + index] = code
    }
    bytes[start - 1] = 34
    bytes[start + size] = 34
    this.length = start + size + 1
  }

  private awkwardString(text: string): void {
    const { bytes } = this
    let at = this.length
    bytes[at++] = 34
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index)
      if (code === 34 || code === 92 || code === 10) {
        bytes[at++] = 92
        bytes[at++] = code === 10 ? 110 : code
      } else if (code < 32 || code >> 11 === 27) {
        this.raw(JSON.stringify(text))
        return
      } else if (code < 128) bytes[at++] = code
      else {
        if (code < 0x800) bytes[at++] = 0xc0 | (code >> 6)
        else {
          bytes[at++] = 0xe0 | (code >> 12)
          bytes[at++] = 0x80 | ((code >> 6) & 63)
        }
        bytes[at++] = 0x80 | (code & 63)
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

/** `text` in memory that is padded for `JsonWriter.copy`. */
export function prepare(text: string): Line {
  const length = Buffer.byteLength(text)
  const line = allocateLine(length + 8)
  line.bytes.fill(0).write(text)
  line.length = length
  return line
}

/** What bounds a record, and what it must not show. */
export interface Limits {
  depth: number
  instanceDepth: number
  maxBytes: number
  maxBinary: number
  showHidden?: boolean
  /** Whether the value under this key is a secret. Absent when nothing is. */
  hides?: (key: string) => boolean
}

/** Bytes of a record that are never given to values: its fixed fields, and the markers that close a cut. */
export const RESERVED_BYTES = 2048

/** The bytes that `text` takes in a line, quotes included. */
export function jsonSize(text: string): number {
  let size = text.length + 2
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code > 127) {
      // A whole surrogate pair takes four bytes, and half of one is written as an escape.
      const pair = (text.codePointAt(at) as number) > 0xffff
      size += code < 0x800 ? 1 : code >> 11 === 27 && !pair ? 5 : 2
      if (pair) at++
    } else if (code < 32) size += code > 7 && code < 14 && code !== 11 ? 1 : 5
    else if (code === 34 || code === 92) size++
  }
  return size
}

/** Whether `text` fits in `room` bytes, decided without reading a string that is far too long. */
export function fits(text: string, room: number): boolean {
  return text.length * 6 + 2 <= room || (text.length <= room && jsonSize(text) <= room)
}

/** A start of `text` that fits in `room` bytes and ends on a whole character. */
export function startOf(text: string, room: number): string {
  let start = text.slice(0, Math.max(room - 2, 0))
  while (start && !fits(start, room)) start = start.slice(0, start.length * Math.min(room / jsonSize(start), 0.9))
  return start.replace(/[\ud800-\udbff]$/, '')
}

/** Text for a field that must stay a string: whole, or cut with a remark. */
export function clip(text: string, room: number): string {
  if (fits(text, room)) return text
  const start = startOf(text, room - 48)
  return `${start}… ${text.length - start.length} more characters`
}

import { NEWLINE } from './descriptor.js'

/** One line as UTF-8, in memory that is reused: a sink must copy or write it before it returns. */
export interface Line {
  bytes: Buffer
  /** The same memory. */
  view: DataView
  length: number
}

// Nearly every line fits; a longer one gets memory of its own, which is not kept.
const SCRATCH_BYTES = 1 << 16
const MAX_UTF8_PER_UNIT = 3

/** The line that is all of `bytes`. */
export function lineIn(bytes: Buffer): Line {
  return { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), length: bytes.length }
}

export function allocateLine(size = SCRATCH_BYTES): Line {
  return lineIn(Buffer.allocUnsafeSlow(size))
}

let scratch: Line | undefined

/** `text` and a newline. The result holds until the next call. */
export function lineOf(text: string): Line {
  scratch ??= allocateLine()
  const line = text.length * MAX_UTF8_PER_UNIT < SCRATCH_BYTES ? scratch : allocateLine(Buffer.byteLength(text) + 1)
  const length = line.bytes.write(text)
  line.bytes[length] = NEWLINE
  line.length = length + 1
  return line
}

const BOM_LITTLE_ENDIAN = 0xfffe
const BOM_BIG_ENDIAN = 0xfeff
/** Two characters of UTF-16, or one of UTF-32. */
const BYTES_TO_TELL = 4

/** UTF-16 is known by its byte-order mark, or else by the zero halves of first characters that are ASCII. */
function encodingOf(start: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (start.length < 2) return 'utf-8'
  const mark = start.readUInt16BE(0)
  const zeros = [...start.subarray(0, BYTES_TO_TELL)].map((byte) => (byte === 0 ? '0' : 'x')).join('')
  if (mark === BOM_LITTLE_ENDIAN || zeros === 'x0x0') return 'utf-16le'
  return mark === BOM_BIG_ENDIAN || zeros === '0x0x' ? 'utf-16be' : 'utf-8'
}

/** Passes on the bytes of one input as UTF-8. */
export class Utf8Converter {
  /** The first bytes, until there are enough to tell the encoding. */
  private start: Buffer | undefined = Buffer.alloc(0)
  private decoder: InstanceType<typeof TextDecoder> | undefined

  push(bytes: Buffer): Buffer {
    if (!this.start) return this.decoder ? Buffer.from(this.decoder.decode(bytes, { stream: true })) : bytes
    this.start = Buffer.concat([this.start, bytes])
    // A short first line on a live pipe must not wait for a second one.
    const isShortLine = /^[^\0\xfe\xff]{2}/.test(this.start.toString('latin1', 0, 2))
    return this.start.length >= BYTES_TO_TELL || isShortLine ? this.decide(this.start) : Buffer.alloc(0)
  }

  /** What is left. The converter is then ready for a new input. */
  end(): Buffer {
    const rest = Buffer.concat([
      this.start ? this.decide(this.start) : Buffer.alloc(0),
      Buffer.from(this.decoder?.decode() ?? ''),
    ])
    this.start = Buffer.alloc(0)
    this.decoder = undefined
    return rest
  }

  private decide(start: Buffer): Buffer {
    const encoding = encodingOf(start)
    if (encoding !== 'utf-8') this.decoder = new TextDecoder(encoding)
    this.start = undefined
    return this.push(start)
  }
}

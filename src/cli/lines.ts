import { StringDecoder } from 'node:string_decoder'

type Decode = (bytes?: Buffer) => string

/** UTF-16 gives itself away by its byte-order mark, or else by the zero half of a first character that is ASCII. */
function decoderFor([first, second]: Buffer, onInvalid: () => void): Decode {
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0)
  if (little || big) {
    const decoder = new TextDecoder(little ? 'utf-16le' : 'utf-16be')
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined })
  }
  const decoder = new StringDecoder('utf8')
  let reported = false
  return (bytes) => {
    if (!bytes) return decoder.end()
    const text = decoder.write(bytes)
    // The first character may have begun in the chunk before.
    if (!reported && text.includes('\ufffd', 1) && !bytes.includes('\ufffd')) {
      reported = true
      onInvalid()
    }
    return text
  }
}

/** Cuts the bytes of one input into lines, without byte-order marks, line endings and blank lines. */
export class LineSplitter {
  private decode: Decode | undefined
  private start: Buffer = Buffer.alloc(0)
  private partial = ''
  private skipping = false

  /** A line of more than `limit` characters is dropped as it comes. `report` is told of whatever is lost. */
  constructor(
    private readonly limit: number,
    private readonly report: (text: string) => void,
  ) {}

  /** The lines that `bytes` complete. */
  push(bytes: Buffer): string[] {
    if (this.decode) return this.split(this.decode(bytes))
    this.start = Buffer.concat([this.start, bytes])
    if (this.start.length < 2) return []
    this.decode = decoderFor(this.start, () =>
      this.report('some bytes are not UTF-8 and show as \ufffd; convert it with iconv'),
    )
    return this.split(this.decode(this.start))
  }

  /** The last line, if it had no ending. The splitter is then ready for a new input. */
  end(): string[] {
    const rest = this.decode ? this.decode() : this.start.toString()
    this.decode = undefined
    this.start = Buffer.alloc(0)
    return this.split(`${rest}\n`)
  }

  private split(text: string): string[] {
    const lines: string[] = []
    let from = 0
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', from)) {
      this.append(text.slice(from, end))
      let line = this.partial
      this.partial = ''
      this.skipping = false
      from = end + 1
      while (line.endsWith('\r')) line = line.slice(0, -1)
      if (line.startsWith('\ufeff')) line = line.slice(1)
      if (line.charCodeAt(0) > 32 || line.trim()) lines.push(line)
    }
    this.append(text.slice(from))
    return lines
  }

  private append(text: string): void {
    if (this.skipping) return
    this.partial += text
    if (this.partial.length <= this.limit) return
    this.partial = ''
    this.skipping = true
    this.report(`skipped a line longer than ${Math.round(this.limit / 2 ** 20)} MiB; DEBUG_MAX_BYTES raises this limit`)
  }
}

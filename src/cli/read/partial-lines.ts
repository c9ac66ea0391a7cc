// Joins the parts of long lines, where the tool that split them says which parts belong together.
import { type Output, PIECE_OVERHEAD } from './output.js'

/** With more unfinished lines than this, the oldest is passed on as far as it goes. */
const MAX_SOURCES = 1000

/** The Container Runtime Interface's format: `<time> <stream> P <part>`, and `F` for a line's last part. */
const RUNTIME_LINE =
  /^([^{"]{0,400}?)(\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:\d\d)) (stdout|stderr) ([PF])(?::\S*)?(?: |$)/

/** `docker logs --timestamps` joins the parts itself, but leaves the time of each part in the line. */
const DOCKER_PART_BYTES = 16_384
const DOCKER_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d) /

interface Unfinished {
  /** Nothing once the line is over the limit. */
  parts: string[] | undefined
  size: number
  label: string
}

export class PartialLines {
  private readonly unfinished = new Map<string, Unfinished>()
  private totalSize = 0

  constructor(
    private readonly output: Output,
    private readonly onLine: (line: string, label: string) => void,
  ) {}

  /** `source` keeps lines apart whose parts alternate, as those of stdout and stderr can. */
  add(source: string, part: string, label: string, isLast: boolean): void {
    let line = this.unfinished.get(source)
    if (!line && isLast) {
      this.onLine(part, label)
      return
    }
    if (!line) {
      line = { parts: [], size: 0, label }
      this.unfinished.set(source, line)
    }
    if (line.parts) {
      line.parts.push(part)
      line.size += part.length + PIECE_OVERHEAD
      this.totalSize += part.length + PIECE_OVERHEAD
    }
    if (line.size > this.output.limit) {
      this.totalSize -= line.size
      Object.assign(line, { parts: undefined, size: 0 })
      this.output.tooLong()
    }
    if (isLast) this.finish(source, line)
    for (const [oldest, held] of this.unfinished) {
      if (this.unfinished.size <= MAX_SOURCES && this.totalSize <= 2 * this.output.limit) break
      this.finish(oldest, held)
    }
  }

  /** Takes the line if a container runtime wrote it. The label is what a further tool has put before that. */
  addRuntimeLine(line: string): boolean {
    const match = line[0] !== '{' && line.includes(' std') && RUNTIME_LINE.exec(line)
    if (!match) return false
    const [head, before, stamp, stream, tag] = match
    this.output.time(Date.parse(stamp) || undefined)
    // Digits are left out since they may be a time, or the line numbers of `grep -n`.
    this.add(before.replace(/\d[\d:.TZ-]*[: ]/g, '') + stream, line.slice(head.length), before, tag === 'F')
    return true
  }

  end(): void {
    for (const [source, line] of this.unfinished) this.finish(source, line)
  }

  private finish(source: string, { parts, size, label }: Unfinished): void {
    this.unfinished.delete(source)
    this.totalSize -= size
    if (parts) this.onLine(parts.join(''), label)
  }
}

/** Removes the times that `docker logs --timestamps` leaves within a long line. `line` has one character for each byte. */
export function withoutInnerTimes(line: string): string {
  const first = line.length > DOCKER_PART_BYTES && DOCKER_TIME.exec(line.slice(0, line.indexOf('{')))
  if (!first) return line
  const timeLength = first[0].length
  let at = first.index + timeLength + DOCKER_PART_BYTES
  let joined = line.slice(0, at)
  while (DOCKER_TIME.test(line.slice(at, at + timeLength))) {
    joined += line.slice(at + timeLength, at + timeLength + DOCKER_PART_BYTES)
    at += timeLength + DOCKER_PART_BYTES
  }
  return joined + line.slice(at)
}

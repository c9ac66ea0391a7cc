import { escapeControls } from '../render/escape.js'
import { readerHasGone } from '../sink/pump.js'
import { causeOf } from '../sink/warn.js'

const CLEAR_LINE = '\r\x1b[K'
const PROGRESS_MS = 200
const BYTE_UNITS = Object.entries({ GB: 1e9, MB: 1e6, kB: 1e3 })

let progressShown = false

/** One line on stderr. */
export function complain(text: string): void {
  process.stderr.write(`${progressShown ? CLEAR_LINE : ''}debugprint: ${escapeControls(text)}\n`)
}

/** Ends the command when stdout fails: quietly if the reader has had enough, as `head` does. */
export function watchOutput(): void {
  // A failure of stderr has nowhere to be reported, and need not stop the output.
  process.stderr.on('error', () => {})
  process.stdout.on('error', (error) => {
    if (readerHasGone(error)) process.exit()
    complain(`cannot write: ${causeOf(error)}`)
    process.exit(1)
  })
}

/** Resolves when stdout is ready for more, which keeps memory flat behind a slow reader. */
export function emit(text: string): Promise<unknown> {
  return new Promise((resolve) => (text ? process.stdout.write(text, resolve) : resolve(undefined)))
}

export function formatBytes(bytes: number): string {
  const [unit, size] = BYTE_UNITS.find(([, size]) => bytes >= size) ?? []
  return size ? `${(bytes / size).toFixed(1)} ${unit}` : `${bytes} B`
}

/** Shows on a terminal how much of `total` bytes has been read, once that takes a while. */
export class Progress {
  private bytes = 0
  private shownAt = Date.now()

  constructor(private readonly total: number) {}

  add(bytes: number): void {
    this.bytes += bytes
    if (!process.stderr.isTTY || Date.now() - this.shownAt < PROGRESS_MS) return
    const share =
      this.bytes <= this.total ? ` of ${formatBytes(this.total)} (${Math.floor((this.bytes / this.total) * 100)}%)` : ''
    process.stderr.write(`${CLEAR_LINE}reading: ${formatBytes(this.bytes)}${share}`)
    this.shownAt = Date.now()
    progressShown = true
  }

  end(): void {
    if (progressShown) process.stderr.write(CLEAR_LINE)
    progressShown = false
  }
}

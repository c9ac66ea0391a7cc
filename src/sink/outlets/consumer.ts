/** What takes the lines of a socket's or a module's ring. It lives on that ring's thread. */
export interface Consumer {
  /** The most bytes to send at a time, where the lines allow it. */
  readonly batch: number
  /** Takes whole lines. The next call comes when the promise has resolved. */
  send(lines: Buffer): Promise<void>
  /** Called once, after the last `send`. */
  close(): Promise<void>
}

/** How a consumer tells that `count` more records have reached their destination. */
export type Delivered = (count: number) => void

/** It takes text, which is searched several times as fast as a Buffer. */
export function countLines(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}

/** In a relay's ring one line is one record, so the newlines within a record travel as this. */
export const INNER_NEWLINE = '\x1e'

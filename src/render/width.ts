// How much room text takes on a terminal.

export const COLOR_CODES = /\x1b\[[\d;:]*m/g
export const ESCAPE = 0x1b

const FIRST_WIDE = 0x1100
// East Asian scripts, and the emoji below U+10000. Characters above it have a length of two, which suits emoji.
const WIDE =
  /[\u1100-\u115f\u231a\u231b\u23e9-\u23ec\u23f0\u23f3\u2614\u2615\u2648-\u2653\u26a1\u26aa\u26ab\u26bd\u26be\u26c4\u26c5\u26d4\u26f2-\u26f5\u2705\u270a\u270b\u2728\u274c\u274e\u2753-\u2757\u2795-\u2797\u2b1b\u2b1c\u2b50\u2b55\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g

/** The columns that one line of text takes. */
export function columnsOf(text: string): number {
  let columns = 0
  // A loop, because tables and grids measure thousands of short cells, and a `replace` costs more than each of them.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code >= FIRST_WIDE) return text.replace(COLOR_CODES, '').replace(WIDE, '..').length
    // Text that was made for a terminal has no escape character but in colour codes.
    if (code === ESCAPE) at = Math.max(text.indexOf('m', at), at)
    else columns++
  }
  return columns
}

/**
 * Where the terminal wraps one line that has no colour codes: the offset at which each row starts.
 * A wide character that meets the edge moves to the next row whole.
 */
export function rowStarts(line: string, columns: number): number[] {
  const starts = [0]
  // Marks wide characters, at their own offsets.
  const marked = line.replace(WIDE, '\0')
  let used = 0
  for (let at = 0; at < line.length; at++) {
    const pair = (line.codePointAt(at) as number) > 0xffff
    const size = pair || marked[at] === '\0' ? 2 : 1
    if (used > 0 && used + size > columns) {
      starts.push(at)
      used = 0
    }
    used += size
    if (pair) at++
  }
  return starts
}

/** The rows that `text` takes on a screen of `columns`, with its long lines wrapped. */
export function rowsOf(text: string, columns: number): number {
  let rows = 0
  for (const line of text.replace(COLOR_CODES, '').split('\n')) {
    // A fold measures a record many times over, and most lines would fit even if every character were wide.
    if (line.length * 2 <= columns) rows++
    else if (line.search(WIDE) < 0 && !/[\ud800-\udbff]/.test(line)) rows += Math.ceil(line.length / columns)
    else rows += rowStarts(line, columns).length
  }
  return rows
}

/** Whether `text` takes at most `rows` rows. Most records are so far below that, that they need not be measured. */
export function fitsRows(text: string, rows: number, columns: number): boolean {
  if (text.length < rows) return true
  // At worst every character is wide, and each row has one column left over.
  let most = 1 + (text.length * 2) / (columns - 1)
  for (let at = text.indexOf('\n'); at >= 0 && most <= rows; at = text.indexOf('\n', at + 1)) most++
  return most <= rows || rowsOf(text, columns) <= rows
}

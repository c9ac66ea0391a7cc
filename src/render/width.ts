// How much room text takes on a terminal.

export const COLOR_CODES = /\x1b\[[\d;:]*m/g
const ESCAPE = 0x1b

/** Each character before the combining accents takes one column. */
const FIRST_SPECIAL = 0x300
/** Finds what may take another width. It spares Greek, Cyrillic, and the punctuation, arrows and boxes of our own lines. */
const SPECIAL = /[^\0-\u02ff\u0370-\u0482\u2010-\u2027\u2190-\u21ff\u2500-\u25fc]/

// The sources of the pattern that finds each character, or each emoji however many characters it joins.
const FLAG = '\\p{Regional_Indicator}{2}'
const PICTURE = '\\p{Emoji_Modifier_Base}\\p{Emoji_Modifier}|\\p{Emoji}\\ufe0f|\\p{Emoji_Presentation}'
const JOINED = '\\ufe0f?\\u200d\\p{Extended_Pictographic}\\p{Emoji_Modifier}?'
/** Marks on a letter, invisible characters but for the soft hyphen, and the later parts of a decomposed Korean syllable. */
const NO_WIDTH = '(?!\\xad)[\\p{Mn}\\p{Me}\\p{Cf}\\u1160-\\u11ff\\ud7b0-\\ud7ff]'
/** The wide and full-width blocks. JavaScript has no East_Asian_Width property. */
const EAST_ASIAN =
  '[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u3247\u3250-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]'

let glyphs: RegExp | undefined

/** Calls `visit` with the offset and the columns of each glyph in a text without colour codes. */
function eachGlyph(text: string, visit: (at: number, columns: number) => void): void {
  // Not a literal: looking up Unicode's properties takes milliseconds, which most programs never need to spend.
  glyphs ??= glyphPattern()
  glyphs.lastIndex = 0
  for (let found = glyphs.exec(text); found; found = glyphs.exec(text)) {
    visit(found.index, found[1] ? 0 : found[2] ? 2 : 1)
  }
}

function glyphPattern(): RegExp {
  try {
    return new RegExp(`(${NO_WIDTH})|(${FLAG}|(?:${PICTURE})(?:${JOINED})*|${EAST_ASIAN})|[^]`, 'gu')
  } catch {
    // A runtime without Intl has no properties.
    return new RegExp(`([\u0300-\u036f])|(${EAST_ASIAN}|[\u{1f300}-\u{1faff}])|[^]`, 'gu')
  }
}

/** The columns that one line of text takes. */
export function columnsOf(text: string): number {
  let columns = 0
  // A loop, because tables and grids measure thousands of short cells, and a `replace` costs more than each of them.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code >= FIRST_SPECIAL && SPECIAL.test(text[at])) return columnsOfGlyphs(text)
    // Text that was made for a terminal has no escape character but in colour codes.
    if (code === ESCAPE) at = Math.max(text.indexOf('m', at), at)
    else columns++
  }
  return columns
}

function columnsOfGlyphs(text: string): number {
  let sum = 0
  eachGlyph(text.replace(COLOR_CODES, ''), (_at, columns) => {
    sum += columns
  })
  return sum
}

/**
 * Where the terminal wraps one line that has no colour codes: the offset at which each row starts.
 * A wide character that meets the edge moves to the next row whole.
 */
export function rowStarts(line: string, columns: number): number[] {
  const starts = [0]
  let used = 0
  eachGlyph(line, (at, size) => {
    if (used > 0 && size > 0 && used + size > columns) {
      starts.push(at)
      used = 0
    }
    used += size
  })
  return starts
}

/** The rows that `text` takes on a screen of `columns`, with its long lines wrapped. */
export function rowsOf(text: string, columns: number): number {
  let rows = 0
  for (const line of text.replace(COLOR_CODES, '').split('\n')) {
    // A fold measures a record many times over, and most lines would fit even if every character were wide.
    if (line.length * 2 <= columns) rows++
    else if (!SPECIAL.test(line)) rows += Math.ceil(line.length / columns)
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

// Everything that can move a cursor, end a line or reorder the text around it, and halves of surrogate pairs.
const UNSAFE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu
// Most text has none of them, and this test spares it the Unicode-aware one.
const SUSPECT = /[^ -~\xa0-\u2027]/

const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

function spell(character: string): string {
  const hex = character.charCodeAt(0).toString(16).toUpperCase()
  return NAMED[character] ?? (hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`)
}

/** Spells out control characters as JavaScript source would, except those listed in `keep`. */
export function escapeControls(text: string, keep = ''): string {
  return SUSPECT.test(text) ? text.replace(UNSAFE, (found) => (keep.includes(found) ? found : spell(found))) : text
}

/** A string as a JavaScript literal. */
export function quote(text: string): string {
  if (!/[^ -&(-[\]-~]/.test(text)) return `'${text}'`
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'"
  return mark + escapeControls(text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`)) + mark
}

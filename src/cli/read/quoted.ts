// Records in a quoted field of a line that is not JSON, such as a row of a CSV file or `msg="…"` in logfmt.
import { parseJson } from './json-scanner.js'
import { mentionsRecord } from './signs.js'

/** The first `{` with a key after it, and that key's opening quote: doubled, escaped or plain. */
const FIRST_KEY = /\{\s*(""(?!:)|\\"|")/
/** A field starts the line, or follows a separator. A quotation in a sentence does not. */
const START_OF_FIELD = /(^|[=,;|\t[]|: )\s*"+$/
const LOOK_BEHIND = 20

export interface QuotedRecords {
  texts: string[]
  /** The last field goes on in the next line. */
  isOpen: boolean
}

/** The position of the quote that closes the field, or the line's length. */
function endOfField(line: string, from: number, escapeCharacter: string): number {
  for (let at = from; at < line.length; at++) {
    const isEscape = line[at] === escapeCharacter && (escapeCharacter === '\\' || line[at + 1] === '"')
    if (isEscape) at++
    else if (line[at] === '"') return at
  }
  return line.length
}

/** The unquoted text of each field that has a record. Nothing if the line has none, or has unquoted JSON first. */
export function quotedRecords(line: string): QuotedRecords | undefined {
  const quote = FIRST_KEY.exec(line)?.[1]
  if (quote === undefined || quote === '"' || !mentionsRecord(line)) return undefined
  // A JSON string in a CSV field has its quotes both escaped and doubled.
  if (quote === '\\"' && line.includes('\\""namespace\\""')) return quotedRecords(line.replaceAll('""', '"'))
  const isCsv = quote === '""'
  // An export may have the same line in two columns.
  const texts = new Set<string>()
  let end = 0
  for (let start = line.indexOf(`{${quote}`); start >= 0; start = line.indexOf(`{${quote}`, end)) {
    end = endOfField(line, start, quote[0])
    if (!isCsv && !START_OF_FIELD.test(line.slice(Math.max(0, start - LOOK_BEHIND), start))) continue
    const field = line.slice(start, end)
    const text = isCsv ? field.replaceAll('""', '"') : parseJson(`"${field}"`)
    if (typeof text === 'string' && mentionsRecord(text)) texts.add(text)
  }
  return texts.size > 0 ? { texts: [...texts], isOpen: end === line.length } : undefined
}

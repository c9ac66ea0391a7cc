// Looks at the lines that were not records, to say why if they were meant to be.

/** Text that has all of these as keys or column names is a log of records, in a form that cannot be read. */
const TELLING_KEYS = ['namespace', 'diff', 'pid']
const TELLING_KEY = new RegExp(String.raw`\b(?:${TELLING_KEYS.join('|')})(?=["'\\&:=,;\t]|$)`, 'g')

/** `"level"` in UTF-16 that was read as UTF-8, and in UTF-8 that was read as UTF-16 from an even or an odd byte. */
const OTHER_ENCODING = /"\0l\0e\0v\0e\0l\0"|\u656c\u6576\u226c|\u6c22\u7665\u6c65/
const UNFINISHED_RECORD = /^[^{]*\{"level":20,"time":.*[^}]$/
/** A crash or a rotation cuts off a record or two. More than that have a common cause. */
const FEWEST_UNFINISHED = 3

export class Diagnosis {
  /** Which of `TELLING_KEYS` the lines before the first record had. */
  private readonly keys = new Set<string>()
  private unfinished = 0
  private hasOtherEncoding = false

  add(text: string, hasRecords: boolean): void {
    if (!hasRecords) for (const [key] of text.matchAll(TELLING_KEY)) this.keys.add(key)
    if (UNFINISHED_RECORD.test(text)) this.unfinished++
    this.hasOtherEncoding ||= OTHER_ENCODING.test(text)
  }

  /** What to tell the user at the end of the input, if anything. */
  cause(hasRecords: boolean): string | undefined {
    if (this.hasOtherEncoding) {
      return "it mixes UTF-8 and UTF-16, as after PowerShell's >>, and only the records in its first encoding were read"
    }
    if (this.unfinished >= FEWEST_UNFINISHED) {
      return `${this.unfinished} records stop short: a tool has cut long lines, or wrapped them at a terminal's width; write the log with DEBUG_TRANSPORT=ndjson:debug.log`
    }
    if (hasRecords || this.keys.size < TELLING_KEYS.length) return undefined
    return 'it names the fields of records, but has no whole record as JSON: they are cut off, lack a field, or were converted to a form such as YAML or columns; export the log as JSON or as raw lines'
  }
}

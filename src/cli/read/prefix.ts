// What tools put before each line: a time, the name of a service, or both.

const CLOCK = String.raw`\d\d:\d\d:\d\d(?:[.,]\d+)?(?: ?(?:Z|UTC|GMT|[AP]M|[+-]\d\d(?::?\d\d)?)\b)?`
const DATE = String.raw`(?:[A-Z][a-z]{2},? )?(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[T_ ]|(?:\d\d? )?[A-Z][a-z]{2} +\d{1,4},? (?:\d{4} )?)`
const SECONDS = String.raw`\b\d{10,19}(?:\.\d+)?\b|(?<=^\[) *\d+\.\d+(?=\])`
const TIMESTAMP = `(?:(?:${DATE})?${CLOCK}|${SECONDS})`

/** Parts of a prefix that do not tell one source from another. The first is syslog's priority and version. */
const NOT_A_NAME = new RegExp(
  String.raw`^<\d+>\d? ?|[[(]?${TIMESTAMP}[\])]?[:,;]?\s*|\b(?:stdout|stderr)\b:?\s*|\b\w+=$|[\0-\x08\ufeff]`,
  'g',
)
const SEPARATOR_AT_END = /(^|[\s|:>\]=,;\x1e]|\dZ)$/
const PREFIX_OF_EVERY_LINE = new RegExp(String.raw`^[^{"]*(?:\| |${TIMESTAMP}[\]:]? )`)
/** Syslog's and Heroku's name for the sender, which follows their time. */
const SENDER = String.raw`(?:[\w.-]+ )?[\w./-]+\[[\w.]+]: `
/** One prefix that is known for one on any line, where no record shows its end. */
const KNOWN_PREFIX = new RegExp(
  [
    String.raw`(?:<\d+>\d? ?)?[[(]?(?<stamp>${TIMESTAMP})[\])]?(?::? (?:${SENDER})?|[\t,;]|$)`,
    // A service, as Compose and PM2 name it, and as kubectl does.
    String.raw`(?:\d+\|)?[\w.-]+ *\| `,
    String.raw`\[[\w./:-]+] `,
    // The job and the step in a CI log, and the file that grep names.
    String.raw`(?:(?:[^\t]+\t){2}\ufeff?|[\w./-]+: ?)(?=\d{4}-\d\d-\d\dT)`,
    // A comment in TAP.
    ' *# ',
  ].join('|'),
  'y',
)

/** Longer text before a record is a line of its own. */
const MAX_PREFIX = 400

/** A prefix ends in a separator. The start of a record that a crash cut off is none, nor is the program's unfinished line. */
export function isPrefix(text: string): boolean {
  return text.length <= MAX_PREFIX && !text.includes('{"') && SEPARATOR_AT_END.test(text)
}

/** The start of a line, up to the end of a time or a service's name. Empty if it has neither. */
export function toolPrefixOf(line: string): string {
  return PREFIX_OF_EVERY_LINE.exec(line.slice(0, MAX_PREFIX))?.[0] ?? ''
}

export interface Prefix {
  start: number
  end: number
  /** Its text, if the prefix is a time. */
  stamp: string | undefined
}

/** The times and the names of services that stand at the start of a line. */
export function prefixesOf(line: string): Prefix[] {
  const head = line.slice(0, MAX_PREFIX)
  const prefixes: Prefix[] = []
  KNOWN_PREFIX.lastIndex = 0
  for (let match = KNOWN_PREFIX.exec(head); match; match = KNOWN_PREFIX.exec(head)) {
    prefixes.push({ start: match.index, end: KNOWN_PREFIX.lastIndex, stamp: match.groups?.stamp })
  }
  return prefixes
}

/** The line without those prefixes. */
export function afterPrefixes(line: string): string {
  return line.slice(prefixesOf(line).at(-1)?.end)
}

/** `node --test` puts a program's output in TAP comments, with a backslash before each `\` and `#`. */
export function withoutTapEscapes(text: string, prefix: string): string {
  const isEscaped = prefix.endsWith('# ') && !/[\\#]/.test(text.replace(/\\[\\#]/g, ''))
  return isEscaped ? text.replace(/\\(.)/g, '$1') : text
}

/** The part of a prefix that names the source. Empty if there is only a time. */
export function labelOf(prefix: string): string {
  if (prefix === '') return ''
  const label = prefix
    .replace(NOT_A_NAME, '')
    .replace(/^[\s|:,;]+/, '')
    .replaceAll('\t', ' ')
  return /\p{L}/u.test(label) ? label.replace(/(?<! )$/, ' ') : ''
}

/** The line without its prefix, if that is from the same source as `prefix`. The times in them may differ. */
export function afterSamePrefix(line: string, prefix: string): string | undefined {
  if (line.startsWith(prefix)) return line.slice(prefix.length)
  const own = line.slice(0, prefix.length)
  const withoutDigits = (text: string): string => text.replace(/\d/g, '0')
  const isSame = withoutDigits(own) === withoutDigits(prefix) && labelOf(own) === labelOf(prefix)
  return isSame ? line.slice(prefix.length) : undefined
}

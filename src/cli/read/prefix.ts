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
/** A service as Compose or kubectl names it, a time with the sender that syslog puts behind it, or TAP's mark of a comment. */
const KNOWN_PREFIXES = new RegExp(
  String.raw`^(?:(?:\d+\|)?[\w.-]+ *\| |(?:<\d+>)?[[(]?${TIMESTAMP}[\])]?:?(?: (?:[\w.-]+ [\w./-]+\[\d+]: )?|\t)|\[[\w./:-]+] |# )*`,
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

/** The line without the times and the names of services that tools have put before it. */
export function afterPrefixes(line: string): string {
  return line.slice(KNOWN_PREFIXES.exec(line.slice(0, MAX_PREFIX))?.[0].length)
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

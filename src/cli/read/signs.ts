// Quick tests on text that has not been parsed, or that cannot be.

/** How every record begins, as the library writes it. */
export const RECORD_START = '{"level":'

const RECORD_FIELDS =
  'level|time|pid|hostname|threadId|namespace|diff|caller|context|caption|value|msg|args|argsAt|span|duration|error|changes|dropped|history|standIns|unshown|trace_id|span_id|trace_flags'
const RECORD_FIELD = new RegExp(`^(${RECORD_FIELDS})$`)
const FIRST_KEY_OF_RECORD = new RegExp(`^\\s*\\{\\s*"(${RECORD_FIELDS})"`)

/** A key in JSON, also where that JSON was put in a string or a CSV field, and its quotes were escaped. */
const keyPattern = (key: string, flags = ''): RegExp => new RegExp(String.raw`${key}(\\*""?|\\+u0022)\s*:`, flags)
const NAMESPACE_KEYS = keyPattern('namespace', 'g')
const REQUIRED_KEYS = ['namespace', 'diff', 'hostname'].map((key) => keyPattern(key))

/** A record may hold a record or two as values. More than that make a list of records. */
const FEWEST_IN_LIST = 3

export const isRecordField = (key: string): boolean => RECORD_FIELD.test(key)

/** Whether the text has the keys that set a record apart from other JSON. */
export function mentionsRecord(text: string): boolean {
  return REQUIRED_KEYS.every((key) => key.test(text))
}

/** Whether the text is an object whose first key is one of a record's. Tools such as `jq -S` reorder them. */
export function startsLikeRecord(text: string): boolean {
  return FIRST_KEY_OF_RECORD.test(text)
}

/** Whether the text is the start of an array of records, or of JSON that has several of them. */
export function hasManyRecords(text: string): boolean {
  if (!/^\s*(\[\s*[{["]|\{\s*")/.test(text) || !mentionsRecord(text)) return false
  if (/^\s*\[/.test(text)) return true
  let count = 0
  for (const _ of text.matchAll(NAMESPACE_KEYS)) if (++count === FEWEST_IN_LIST) return true
  return false
}

/** Whether the text is the start of one JSON value whose members can be read one by one to get at its records. */
export function isExport(text: string): boolean {
  return !startsLikeRecord(text) && hasManyRecords(text)
}

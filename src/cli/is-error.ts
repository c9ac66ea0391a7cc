// The one rule for what is an error: `--errors` keeps it, and the page marks it.
import type { Item } from './item.js'
import { LEVELS, levelOf } from './levels.js'
import { afterPrefixes } from './read/prefix.js'
import { withoutTerminalCodes } from './text.js'

/** Within a JSON string these quotes would be escaped, so only a real tag matches. */
const ERROR_TAG = /[{,]\s*"\$js":\s*"Error"/
/** An error that is only text, as compat's records and the plain format hold one. */
const STACK_FRAME = /\n +at .{1,500}:\d+:\d+/
/** In the plain format: a span that threw, an Error without a stack, and a stack that `DEBUG_ONE_LINE` has put on one line. */
const ERROR_IN_TEXT = /^◂ .* \d+\.\d+m?s threw |\[\w{0,60}Error(: |])|\\n +at .{1,500}:\d+:\d+/
/** The first line of a runtime's report of an uncaught error, or of running out of memory. */
const ERROR_TITLE = /^(Uncaught (\(in promise\) )?)?(\w{0,60}(Error|Exception)( \[\w+])?: |Error$)|^FATAL ERROR: /

/** Whether the item holds an Error or a stack, ends a span that threw, has the level `error` or above, or reports a crash. */
export function isError({ text, record, foreign, fields }: Item): boolean {
  if ((levelOf(record?.level ?? fields?.level) ?? 0) >= LEVELS.error) return true
  if (!record) return ERROR_TITLE.test(afterPrefixes(withoutTerminalCodes(text)))
  const { error, msg = '', namespace } = record
  if (error !== undefined || STACK_FRAME.test(withoutTerminalCodes(msg))) return true
  if (foreign !== 'text') return ERROR_TAG.test(text)
  // A crash behind a time in milliseconds looks like a text record, whose namespace is the title's first word.
  return ERROR_IN_TEXT.test(msg) || ERROR_TITLE.test(`${namespace} ${msg}`)
}

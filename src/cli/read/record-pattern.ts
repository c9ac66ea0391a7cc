// Regular expressions that prove a line to be a whole record, many times faster than `JSON.parse` does.
// They may miss a record, which is then parsed as usual. They must never match a line that `isRecord` would refuse.

// V8 stops optimising a pattern that is longer than 20,000 characters, and these depths keep both kinds below that.
const SHALLOW_DEPTH = 3
const DEEP_DEPTH = 12

/** Only the escapes that `JSON.stringify` writes, so that any other character stands in the line as itself. */
const STRING = String.raw`"[^"\\\0-\x1f]*(?:\\(?:["\\bfnrt]|u00[01][\da-f])[^"\\\0-\x1f]*)*"`
const STRING_WITHOUT_ESCAPES = String.raw`"[^"\\\0-\x1f]*"`
const ANY_NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`
/** A number that JavaScript prints as it is spelled: 15 digits at most, no exponent, and no zeros to spare. */
const PLAIN_NUMBER = String.raw`(?:0|-?[1-9]\d{0,14}|-?(?![\d.]{17})(?:0\.(?!0{6})|[1-9]\d*\.)\d*[1-9])`

/** Where the 13 digits of the time stand in a line that matches. */
export const TIME_START = '{"level":20,"time":'.length
export const TIME_END = TIME_START + 13

/** Any number of `member`, with commas between them, up to a closing bracket. */
const membersOf = (member: string): string => String.raw`(?:(?:${member})(?:,(?![}\]])|(?=[}\]])))*`
const listOf = (item: string): string => String.raw`\[${membersOf(item)}\]`

/** A JSON value with few levels, which most are. The pattern doubles with each level. */
function shallowValue(scalar: string): string {
  let value = scalar
  for (let level = 0; level < SHALLOW_DEPTH; level++) {
    value = String.raw`(?:${scalar}|\{${membersOf(`${STRING}:${value}`)}\}|${listOf(value)})`
  }
  return value
}

/**
 * A JSON value with more levels, at a third of the speed. Objects and arrays share one branch, so nothing doubles.
 * A group captures the `{` of an object and nothing for an array, and a reference to it tells the two apart.
 */
function deepValue(scalar: string, name: string): string {
  let value = scalar
  for (let level = 0; level < DEEP_DEPTH; level++) {
    const open = String.raw`(?:(?<${name}${level}>\{)|\[)`
    const brace = `\\k<${name}${level}>`
    const inObject = `(?!${brace})`
    // An empty capture is found anywhere, and `{{` nowhere in JSON.
    const inArray = `(?=${brace}${brace})`
    const members = membersOf(`(?:${inObject}${STRING}:|${inArray})${value}`)
    value = String.raw`(?:${scalar}|${open}${members}(?:${inObject}\}|${inArray}\]))`
  }
  return value
}

/** One line, with its newline, that has its fields in the order in which the library writes them. */
function linePattern(number: string, value: (scalar: string, name: string) => string): string {
  const scalar = `(?:${STRING}|${number}|true|false|null)`
  const source = `"pid":${number},"hostname":${STRING}(?:,"threadId":${number})?`
  const head = `"level":20,"time":[1-9]\\d{12},${source},"namespace":${STRING_WITHOUT_ESCAPES},"diff":${number}`
  const flatField = [
    `"(?:caller|caption|trace_id|span_id|trace_flags)":${STRING}`,
    `"(?:duration|dropped)":${number}`,
    '"history":true',
    `"span":\\{"id":${number},(?:"parent":${number},)?"name":${STRING}\\}`,
    `"argsAt":${listOf(`null|\\[${number},${number},${STRING}\\]`)}`,
    `"standIns":${listOf(`\\{"path":${listOf(scalar)},"name":${STRING}\\}`)}`,
    `"unshown":${listOf(`\\{"path":${listOf(scalar)},"fields":${number}\\}`)}`,
  ].join('|')
  const before = `(?:,(?:${flatField}|"(?:error":|context":(?=\\{))${value(scalar, 'before')}))*`
  const body = `,(?:"msg":${STRING}|"value":${value(scalar, 'value')})`
  const after = `(?:,(?:${flatField}|"args":(?=\\[)${value(scalar, 'after')}))*`
  return `\\{${head}${before}${body}${after}\\}\\n`
}

type Matcher = (text: string, start: number) => number

const matchers = new Map<boolean, Matcher>()

/**
 * Makes the function that gives the position after one or more lines from `start` on that are surely records,
 * or -1 if the first is not. With `plainNumbers`, every number in them must also be spelled as JavaScript prints it.
 */
export function createRecordMatcher(plainNumbers: boolean): Matcher {
  // Thousands of merged files share one.
  const matcher = matchers.get(plainNumbers) ?? compile(plainNumbers)
  matchers.set(plainNumbers, matcher)
  return matcher
}

function compile(plainNumbers: boolean): Matcher {
  const number = plainNumbers ? PLAIN_NUMBER : ANY_NUMBER
  const shallow = new RegExp(`(?:${linePattern(number, shallowValue)})+`, 'y')
  const deep = new RegExp(linePattern(number, deepValue), 'y')
  return (text, start) => {
    if (!text.startsWith('{"level":20,', start)) return -1
    shallow.lastIndex = start
    if (shallow.test(text)) return shallow.lastIndex
    deep.lastIndex = start
    return deep.test(text) ? deep.lastIndex : -1
  }
}

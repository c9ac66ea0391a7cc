// A regular expression that proves a line to be a whole record, several times faster than `JSON.parse` does.
// It may miss a record, which is then parsed as usual. It must never match a line that `isRecord` would refuse.

/** Tags nest two or three levels for each level of the logged value. */
const MAX_DEPTH = 16

/** Only the escapes that `JSON.stringify` writes, so that any other character stands in the line as itself. */
const STRING = String.raw`"[^"\\\0-\x1f]*(?:\\(?:["\\bfnrt]|u00[01][\da-f])[^"\\\0-\x1f]*)*"`
const ANY_NUMBER = String.raw`-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?`
/** A number that JavaScript prints as it is spelled: 15 digits at most, no exponent, and no zeros to spare. */
const PLAIN_NUMBER = String.raw`(?:0|-?[1-9]\d{0,14}|-?(?![\d.]{17})(?:0\.(?!0{6})|[1-9]\d*\.)\d*[1-9])`

/**
 * Any JSON value. Objects and arrays share one branch, or the pattern would double with each level.
 * A group captures the `{` of an object and nothing for an array, and a reference to it tells the two apart.
 */
function valuePattern(name: string, number: string): string {
  const scalar = `${STRING}|${number}|true|false|null`
  let value = `(?:${scalar})`
  for (let level = 0; level < MAX_DEPTH; level++) {
    const brace = `\\k<${name}${level}>`
    const inObject = `(?!${brace})`
    // An empty capture is found anywhere. `{{` is never found in JSON.
    const inArray = `(?=${brace}${brace})`
    const open = `(?:(?<${name}${level}>\\{)|\\[)`
    const member = `(?:${inObject}${STRING}:|${inArray})${value}(?:,(?![}\\]])|(?=[}\\]]))`
    value = `(?:${scalar}|${open}(?:${member})*(?:${inObject}\\}|${inArray}\\]))`
  }
  return value
}

const listOf = (item: string): string => `\\[(?:(?:${item})(?:,(?!\\])|(?=\\])))*\\]`

/** Where the 13 digits of the time stand in a line that matches. */
export const TIME_START = '{"level":20,"time":'.length
export const TIME_END = TIME_START + 13

/**
 * Matches one line at `lastIndex`, with its newline, if it has the fields in the order that the library writes them.
 * With `plainNumbers`, every number in the line is also spelled as JavaScript prints it.
 */
export function recordPattern(plainNumbers: boolean): RegExp {
  const number = plainNumbers ? PLAIN_NUMBER : ANY_NUMBER
  const head = `\\{"level":20,"time":[1-9]\\d{12},"pid":${number},"hostname":${STRING},(?:"threadId":${number},)?"namespace":"[^"\\\\\\0-\\x1f]*","diff":${number}`
  const standIn = `\\{(?:"path":${listOf(`${STRING}|${number}`)},"name":${STRING}|"name":${STRING},"path":${listOf(`${STRING}|${number}`)})\\}`
  const flatField = [
    `"(?:caller|caption)":${STRING}`,
    `"(?:duration|dropped)":${number}`,
    '"history":true',
    `"span":\\{"id":${number},(?:"parent":${number},)?"name":${STRING}\\}`,
    `"argsAt":${listOf(`null|\\[${number},${number},${STRING}\\]`)}`,
    `"standIns":${listOf(standIn)}`,
  ].join('|')
  const before = `(?:,(?:${flatField}|"context":(?=\\{)${valuePattern('context', number)}))*`
  const body = `,(?:"msg":${STRING}|"value":${valuePattern('value', number)})`
  const after = `(?:,(?:${flatField}|"(?:error":|args":(?=\\[))${valuePattern('after', number)}))*`
  return new RegExp(`${head}${before}${body}${after}\\}\\n`, 'y')
}

// Decides from what follows a secret's name whether a value comes, and where that ends.
// Each pattern consumes what it reads, or is bounded, or stops before the next name. That keeps a scan linear.
import { ERROR_NAME, isValueAttribute, MASK, NAME_FIELDS } from './names.js'
import { behind, bracketEnd, endOf, matchFrom, type Span, stringAt } from './syntax.js'

/** A secret's name in a text. `start` and `end` include its quotes. */
export interface Mention {
  name: string
  start: number
  end: number
  quote: string
}

/** Names within what was read for another name are followed too, until that adds up to this many times the text. */
export const MAX_REREADS = 4
/** How much of the text before a name is looked at. */
const CONTEXT = 40

/** The start of a form body with several fields. There, only `&` ends a value. */
const FORM_START = /^[^\s"/=<]+=[^&\n]*&[^\s&]+=/
/** In a URL, a cookie or a sentence: up to white space, the next field, a fragment, or the punctuation around it. */
const FIELD_VALUE = /.*?(?=[\s&#]|["'](?![^\s,;:)\]}/>])|[;,]\s|;[\w ]+=|$)/y
/** In a connection string or a line of an environment: with its spaces, unless another field follows those. */
const SPACED_VALUE = /[^=;\r\n]*(?=;[\w ]+=|;?$)/my
/** In a printed object: up to the next member, or the closing brackets. */
const MEMBER_VALUE = /(?:; |.)*?(?=,\s|[, ][\w-]+[:=][^=]|[)\]}]{1,9}(?![^\s,;"'])|$)/my
const WORD = /\S*?(?=[,;]?(?:\s|$))/y

const HEADER_NAME = /^x-|authorization$|cookie$/i
/** The word before the credentials in an `Authorization` header. */
const SCHEME = /(?:Bearer|Basic|Digest|Negotiate|NTLM|Token) +(?![\w-]+=[^=\s])/iy
const PLAIN_WORDS = /(?:[A-Z]?[a-z']+ [a-z]+|[a-z]+)[.,;:!?)]?(?!\S)/y
const NAMING_FIELD = new RegExp(`\\b(?:${NAME_FIELDS.join('|')}|type)["']?\\s*(?::|=>?)\\s*$`)
/** The rest of the head of a part in a multipart form. */
const PART_HEAD = /(?:;.{0,300})?\r?\n(?:[\w-]+:.{0,300}\r?\n){0,9}\r?\n/y

/**
 * Makes a function that gives the values which a mention makes secret. Mentions must come from left to right.
 * An unquoted value before `stringEnd` lies within a string, and is left to that string's own scan.
 */
export function valueFinder(text: string): (mention: Mention, stringEnd: number) => (Span | undefined)[] {
  const isForm = FORM_START.test(text)
  const hasLines = text.includes('\n')
  const hasCrLf = text.includes('\r\n')
  let stringEnd = 0
  // A search for siblings may pass over later names. Those get a search of their own while this budget lasts.
  let siblingReads = MAX_REREADS * text.length
  let siblingsEnd = 0
  let counted = 0
  let openBrackets = 0

  const end = (pattern: RegExp, at: number): number => endOf(pattern, text, at)
  const bare = (start: number, stop: number): Span | undefined =>
    stop > start && start >= stringEnd ? { start, end: stop, mask: MASK } : undefined
  const upTo = (mark: string, start: number): Span | undefined =>
    start < stringEnd ? undefined : bare(start, (text.indexOf(mark, start) + 1 || text.length + 1) - 1)

  /** The value behind `=`, `:` or an arrow. */
  function assigned(mention: Mention, before: string): Span | undefined {
    const { name, quote } = mention
    const at = end(quote ? /]?\s*(?:=>|[:=])\s*/y : /[ \t]*(?:=>|->|[:=])[ \t]*/y, mention.end)
    if (!at) return undefined
    const separator = text.slice(mention.end, at)
    if (separator === '=' || end(/= +[\w.-]*=/y, mention.end)) return field(name, before, mention.end + 1)

    const indent = /(?:^|\n)([ \t]*(?:[-<>*] )?)$/.exec(before)?.[1].length
    const isError = ERROR_NAME.test(name)
    const mayBeHeader = !quote && !isError && separator[0] === ':'
    const isHeader = mayBeHeader && HEADER_NAME.test(name)
    if (indent === 0 && at >= stringEnd && (isHeader || (mayBeHeader && hasCrLf && !name.includes('.'))))
      return block(end(/: ?/y, mention.end), 0)
    const isEquals = /\s=|=>/.test(separator)
    const string = stringAt(text, at, isEquals)
    if (string || isError || text.startsWith(MASK, at)) return string
    const isTight = separator === ':'
    const isMember = indent !== undefined || /[[{(,]\s*$/.test(before)
    if (quote) return isMember || isTight ? literal(at, quote) : undefined

    if (at < stringEnd) return undefined
    // A comparison, a URL, a file and its line, a host and its port, or a part of a namespace.
    if (end(/[:=]=|::|:\/\/|:\d+:\d/y, at - 1)) return undefined
    if (isTight && (/[/\\:@]$/.test(before) || (!openBrackets && end(/\d+\b/y, at)))) return undefined
    const from = bracketEnd(text, at)
    if (indent !== undefined && hasLines) return block(at, indent, from)
    if (openBrackets && (isMember || isTight)) return bare(at, end(MEMBER_VALUE, from))
    const scheme = end(SCHEME, at)
    // Plain words are prose. A single one is a value where the name stands as a field does.
    const isField = (isMember || isHeader) && !isTight && !end(/\S+ /y, at)
    if (!scheme && !isEquals && !isField && end(PLAIN_WORDS, at)) return undefined
    return bare(at, isHeader || indent !== undefined ? end(/.*/y, from) : end(WORD, scheme || from))
  }

  /** The value of `name=value`. */
  function field(name: string, before: string, at: number): Span | undefined {
    // The quote of `"/a?token=",` closes the string around the field.
    if (text.startsWith(MASK, at) || (at === stringEnd && end(/.(?:[,:}\]]|$)/y, at))) return undefined
    const string = stringAt(text, at, true)
    if (string && !end(isForm ? /[^&]/y : /[^\s&#,;)\]}>\w]{0,3}\w/y, behind(string))) return string
    if (at < stringEnd) return string
    if (isForm) return bare(at, end(/[^&]*/y, string ? behind(string) : at))

    const from = string ? behind(string) : end(SCHEME, at) || bracketEnd(text, at)
    if (openBrackets && /(?:[{,] ?|\w[[(])$/.test(before)) return bare(at, end(MEMBER_VALUE, from))
    const isSpaced = before.endsWith(';') || (hasLines && /(?:^|\n)$/.test(before) && !/[a-z]/.test(name))
    let stop = end(FIELD_VALUE, (isSpaced && end(SPACED_VALUE, from)) || from)
    for (let open = openBrackets; open-- && stop > from && ')]}'.includes(text[stop - 1]); ) stop--
    return bare(at, stop)
  }

  /** The rest of a line, and the lines that are indented further: a folded header, or a block in YAML. */
  function block(at: number, indent: number, from = at): Span | undefined {
    if (!hasLines) return bare(at, end(/.*/y, from))
    const lines = new RegExp(`.*(?:[\\r\\n]+(?:[ \\t]{${indent + 1},}(?!\\s|at )| {${indent}}- ).*)*`, 'y')
    const stop = end(lines, from)
    return bare(end(/(?:[\r\n]\s*)?/y, at), openBrackets && text[stop - 1] === ',' ? stop - 1 : stop)
  }

  /** A value in JSON or the like. Whatever it is, it becomes a string, so that the document stays valid. */
  function literal(start: number, quote: string): Span | undefined {
    const closed = bracketEnd(text, start)
    const stop = closed > start ? closed : end(/[^\s,"[\]{}]+/y, start)
    return stringAt(text, start) ?? (stop ? { start, end: stop, mask: quote + MASK + quote } : undefined)
  }

  /** The fields such as `value` that follow `name: 'password'` in the same object, element or item of YAML. */
  function siblings(from: number): (Span | undefined)[] {
    const values = []
    const tokens = /(["']?)([\w-]+)\1(?=\s*[:=])|[\w-]+|=>|["'[\]{}<>]|\n *- /g
    let found = matchFrom(tokens, text, from)
    while (found && !/^[[\]{}<>\n]/.test(found[0])) {
      const { 1: quote, 2: name = '', index: start } = found
      const mention = { name, start, end: tokens.lastIndex, quote }
      const value = isValueAttribute(name) ? assigned(mention, text.substring(start - CONTEXT, start)) : undefined
      const skipped = value ?? (name || found[0].length > 1 ? undefined : stringAt(text, start))
      values.push(value)
      found = matchFrom(tokens, text, skipped ? end(/["']?/y, skipped.end) : mention.end)
    }
    const stop = found?.index ?? text.length
    siblingReads -= stop - from
    siblingsEnd = stop
    // The text of `<textarea name="password">`.
    if (end(/>[^<\s][^<>]*<\//y, stop) && text[stop - 1] !== '/') values.push(upTo('</', stop + 1))
    return values
  }

  return (mention, enclosingEnd) => {
    const { name, start, quote } = mention
    stringEnd = enclosingEnd
    for (; counted < start; counted++) {
      if ('[{('.includes(text[counted])) openBrackets++
      else if (openBrackets && ']})'.includes(text[counted])) openBrackets--
    }
    const before = text.substring(start - CONTEXT, start)
    const value = assigned(mention, before)
    if (value) {
      // The brackets within a secret mean nothing.
      counted = Math.max(counted, value.end)
      return [value]
    }
    let at: number | false | null = /; ?name=$/.test(before) && end(PART_HEAD, mention.end)
    if (at) return [upTo(hasCrLf ? '\r\n--' : '\n--', at)]

    // An element. Without a closing tag it may be a placeholder or a type: `login <password> <user>`, `Promise<Token>`.
    const tag = /<([\w-]+:)?$/.exec(before)
    at = tag && end(/(?:\s[^<>]*[^<>/])?>(?=\w|<[^/]|\r?\n\s+\S|[^<]+<\/)/y, mention.end)
    if (at) return [upTo(`</${tag?.[1] ?? ''}${name}`, at)]

    // A sentence or a path that mentions a secret does not name what stands beside it.
    if (/[\s/=]/.test(name)) return []
    if (tag || NAMING_FIELD.test(before)) return siblingReads < 0 && start < siblingsEnd ? [] : siblings(mention.end)
    if (quote) {
      at = (openBrackets || quote === '"') && /(?:^|[[(,])\s*$/.test(before) && end(/\s*,\s*/y, mention.end)
      return at ? [literal(at, quote)] : []
    }
    // A command's flag, or SQL's `PASSWORD 'a'`.
    at =
      name[0] === '-'
        ? end(/[ \t]+(?:\\\n *)?(?=[^\s-])/y, mention.end)
        : !/[a-z]/.test(name) && end(/ (?=')/y, mention.end)
    return at ? [stringAt(text, at, true) ?? bare(at, end(WORD, at))] : []
  }
}

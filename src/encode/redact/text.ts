// Secrets within a string. Every pattern here must take linear time: it either consumes what it has read, or starts at
// a mark that it cannot run past. None looks behind, which older Safari refuses to load.
import { maskJson } from './json.js'
import { type Hides, MASK } from './names.js'

/** How many formats within each other are read, such as JSON in a form field. Each level reads the text again. */
const MAX_NESTING = 5

/** `//user:password@`, but not `//host:80?to=a@b`. */
const URL_PASSWORD = /(\/\/[^\s/:]*:)(?!\d+[?#])[^\s/"]*@/g

/** A line that may be an HTTP header. */
const HEADER = /^(([\w-]+): ?).+/gm

/** Outside a block with CR LF line ends, only these names tell a header from prose such as `TokenError: expired`. */
const HEADER_NAME = /^x-|authorization$|cookie$/i

/** A field of a multipart form, up to the next boundary. */
const MULTIPART_FIELD = /(; name="([^"]*)"\r\n\r\n).+?(?=\r\n--|$)/gs

/** A word, and a quoted string if one follows as in `util.inspect`'s text: `name: 'value'` or `'name' => 'value'`. */
const PRINTED_FIELD = /([\w-]+)(?:(['"]?(?::| =>) (['"`]))(?:\3|.*?(?:[^\\]\3|$)))?/gm

/** The start of a form body with several fields. */
const FORM_START = /^[^\s"/=<]+=[^&\n]*&[^\s&]+=/

/** A word, and its value if `=` follows. In a form body, only `&` ends a value. */
const FORM_FIELD = /([^\s"'/=&?#;,:(]+)(?:=(\[redacted]|[^&]*))?/g

/**
 * The same anywhere else: in a URL, a cookie or a sentence. The value is one that is masked already, or is quoted, or
 * runs up to white space, the next field, a fragment, or the punctuation of the text around it.
 */
const FIELD =
  /([^\s"'/=&?#;,:(]+)(?:=(\[redacted]|(?:"(?![,:}\]])[^"]*"|'[^']*')?.*?(?=[\s&#]|["'](?![^\s,;:)\]}/>])|[;,]\s|;[\w ]+=|$)))?/g

/** `text` without the secrets of the URLs, form bodies, JSON and HTTP headers in it. The rest stays as it is. */
export function maskText(text: string, hides: Hides, nesting = 0): string {
  if (nesting > MAX_NESTING || !/[=:"]/.test(text)) return text
  const maskInner = (inner: string): string => maskText(inner, hides, nesting + 1)
  const isHeaderBlock = text.includes('\r\n')
  const masked = maskJson(text, hides, maskInner)
    .replace(URL_PASSWORD, (all, start) => (hides('password') ? `${start}${MASK}@` : all))
    .replace(HEADER, (all, start, name) =>
      (isHeaderBlock || HEADER_NAME.test(name)) && hides(name) ? start + MASK : all,
    )
    .replace(MULTIPART_FIELD, (all, start, name) => (hides(name) ? start + MASK : all))
  return maskFields(maskPrintedFields(masked, hides), hides, maskInner)
}

function maskPrintedFields(text: string, hides: Hides): string {
  // Most texts have none, and the search makes a call for each word.
  if (!/[:>] ['"`]/.test(text)) return text
  return text.replace(PRINTED_FIELD, (all, name, start, quote) =>
    quote && hides(name) ? name + start + MASK + quote : all,
  )
}

/** Masks the secrets among the `name=value` fields in `text`, and passes the other values through `maskInner`. */
function maskFields(text: string, hides: Hides, maskInner: (text: string) => string): string {
  if (!text.includes('=')) return text
  return text.replace(FORM_START.test(text) ? FORM_FIELD : FIELD, (all, name: string, value?: string) => {
    if (!value) return all
    // `user[password][old]` lies within `password`.
    if (hides(decode(name)) || decode(name).split(/[[\]]/).some(hides)) {
      const quote = /^(["']).*\1$/s.exec(value)?.[1] ?? ''
      return `${name}=${quote}${MASK}${quote}`
    }
    const decoded = decode(value)
    const masked = maskInner(decoded)
    return masked === decoded ? all : `${name}=${decoded === value ? masked : encode(masked)}`
  })
}

// URLSearchParams takes broken escapes and half surrogate pairs, where `decodeURIComponent` and its twin throw.
function decode(text: string): string {
  return text.includes('%') ? (new URLSearchParams(`=${text.replaceAll('&', '%26')}`).get('') as string) : text
}

function encode(text: string): string {
  return `${new URLSearchParams({ '': text })}`.slice(1).replaceAll('%5Bredacted%5D', MASK)
}

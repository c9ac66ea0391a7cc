// Generates texts with a secret under a listed name: in one format, within others, between arbitrary text.
import { inspect } from 'node:util'
import fc from 'fast-check'

export const NAMES = ['password', 'authorization', '*token*']

/** Every secret starts and ends with this letter, which nothing else holds and no format escapes. */
export const MARK = 'Q'

const json = JSON.stringify
const form = (name, value) => `${new URLSearchParams({ user: 'ada', [name]: value, page: '2' })}`
const html = (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('<', '&lt;')

/** Formats that escape their values. They can hold any secret, and any other format. */
const ESCAPING = {
  json: (name, value) => json({ user: 'ada', [name]: value, id: 1 }),
  'indented json': (name, value) => json({ user: { [name]: [value] } }, null, 2),
  'json pairs': (name, value) => json([[name, value]]),
  'named item': (name, value) => json([{ name, value }]),
  form,
  url: (name, value) => `https://host/a?${name}=${encodeURIComponent(value).replaceAll("'", '%27')}#top`,
  logfmt: (name, value) => `level=info ${name}=${json(value)} id=1`,
  inspect: (name, value) => inspect({ [name]: value, id: 1 }),
  'coloured inspect': (name, value) => inspect(new Map([[name, value]]), { colors: true }),
  ruby: (name, value) => `{:${name}=>${json(value)}, :id=>1}`,
  attribute: (name, value) => `<db ${name}="${html(value)}"/>`,
}

/** Formats that write a secret as it is, which is then a single word. */
const VERBATIM = {
  header: (name, value) => `GET / HTTP/1.1\r\nHost: h\r\n${name}: Bearer ${value}\r\n\r\n`,
  yaml: (name, value) => `db:\n  ${name}: ${value}\n  port: 1\n`,
  'yaml block': (name, value) => `db:\n  ${name}: |\n    ${value}\n    ${value}\n  port: 1\n`,
  environment: (name, value) => `USER=ada\n${name.toUpperCase()}=${value}\nHOME=/`,
  java: (name, value) => `User{name=ada, ${name}=${value}}`,
  go: (name, value) => `{Name:ada ${name}:${value} ID:1}`,
  flag: (name, value) => `login --${name} ${value} --now`,
  sql: (name, value) => `UPDATE users SET ${name} = '${value}'`,
  element: (name, value) => `<user><${name}>${value}</${name}></user>`,
  input: (name, value) => `<input name="${name}" value="${value}">`,
  login: (_, value) => `postgres://ada:${value}@host/shop`,
  multipart: (name, value) =>
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\nContent-Type: text/plain\r\n\r\n${value}\r\n--b--`,
}

const PIECES = [...'"\'`\\{}[]()<>=:,;&#%/?@+- \n\tab1é', '\r\n', '\\"', '\\n', '%22', '%3D', ': ', ', ', '\x1b[32m']
const piecesOf = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 8 })
const noise = piecesOf([...PIECES, 'token', 'a=1'])
const name = fc.constantFrom('password', 'Authorization', 'x-api-token')
const keyOf = (table) => fc.constantFrom(...Object.keys(table))

const planted = fc.oneof(
  fc.tuple(keyOf(ESCAPING), name, piecesOf(PIECES)),
  fc.tuple(keyOf(VERBATIM), name, piecesOf([...'ab1_.!*~-'])),
)

/** The noise before a format ends in something other than a letter, which would become a part of a name. */
const between = (before, text, after) => `${before.replace(/[\w%-]+$/, '$& ')}${text} ${after}`

export const textWithSecret = fc
  .tuple(planted, fc.array(fc.tuple(keyOf(ESCAPING), noise, noise), { maxLength: 3 }), noise, noise)
  .map(([[kind, name, middle], wrappers, before, after]) => {
    const innermost = (ESCAPING[kind] ?? VERBATIM[kind])(name, `${MARK}1${middle}${MARK}`)
    const wrap = (inner, [outer, before, after]) => ESCAPING[outer]('data', between(before, inner, after))
    return between(before, wrappers.reduce(wrap, innermost), after)
  })

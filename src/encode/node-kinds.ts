import { builtin } from '../platform/builtin.js'
import type { Json } from '../record/record.js'
import { FLAT, show } from '../render/value.js'
import { brandOf, className, createDescriber, describeFields, describeStandIn, maskUrl } from './kinds.js'
import type { Describe, Walk } from './walk.js'

export const INSPECT_CUSTOM = Symbol.for('nodejs.util.inspect.custom')

/** The members worth reading of objects that keep their state in getters or among their machinery. */
const VIEWS = new Map(
  Object.entries({
    Request: 'method url headers bodyUsed',
    Response: 'status statusText ok url redirected headers bodyUsed',
    IncomingMessage: 'method url httpVersion statusCode statusMessage headers complete socket',
    OutgoingMessage: 'method host path statusCode statusMessage headers headersSent writableEnded socket',
    Socket: 'remoteAddress remotePort localAddress localPort readyState bytesRead bytesWritten destroyed',
  }).map(([name, members]) => [name, members.split(' ')]),
)

// Node's own bookkeeping on those objects. Whatever else they hold, such as `body` or `user`, the program put there.
// `rawHeaders` repeats the headers where redaction cannot see them.
const MACHINERY =
  /^(_.*|raw(Headers|Trailers)|httpVersion(Major|Minor)|joinDuplicateHeaders|aborted|upgrade|client|req|res|next|output(Data|Size)|writable|destroyed|chunkedEncoding|shouldKeepAlive|maxRequestsOnConnectionReached|useChunkedEncodingByDefault|sendDate|strictContentLength|finished|agent|parser|server|connecting|allowHalfOpen|on|addListener|prependListener|setEncoding)$/

/** Found by class name, so that neither `http` nor `net` is loaded for it. */
function viewOf(value: object): string[] | undefined {
  const brand = brandOf(value)
  if (brand === 'Request' || brand === 'Response') return VIEWS.get(brand)
  if (!('_events' in value && 'pipe' in value)) return undefined
  for (let at: object | null = value; at; at = Object.getPrototypeOf(at)) {
    const name = className(at)
    if (name !== 'Request' && name !== 'Response' && VIEWS.has(name)) return VIEWS.get(name)
  }
  return undefined
}

function describeView(value: object, members: string[], walk: Walk): Json {
  const source = value as Record<string, unknown> & { getHeaders?: () => unknown }
  const view: Record<string, unknown> = Object.create(null)
  for (const key of members) {
    const member = key === 'headers' && source.getHeaders ? source.getHeaders() : source[key]
    if (member != null) view[key] = member
  }
  for (const key of Object.keys(value)) {
    if (key in view || members.includes(key) || MACHINERY.test(key)) continue
    Object.defineProperty(view, key, { enumerable: true, get: () => source[key], configurable: true })
  }
  for (const key of ['url', 'originalUrl', 'path']) {
    const url = key in view && walk.limits.hides && view[key]
    if (typeof url === 'string') Object.defineProperty(view, key, { value: maskUrl(url, walk) })
  }
  return describeFields(view, walk, className(value))
}

/** Only the runtime can look into a promise without waiting for it. At depth 0 it shows no object's fields. */
function describePromise(value: object, walk: Walk): Json {
  const options = { depth: 0, breakLength: Infinity, maxStringLength: 200 }
  const inside = /\{\s*(.*?)(?:, \[?Symbol\(.*| \}|,)?$/m.exec(builtin('util').inspect(value, options))?.[1]
  return walk.tag('Promise', { name: walk.word(className(value)), text: inside && walk.word(inside) })
}

const describeSpecial: Describe = (value, walk) => {
  if (brandOf(value) === 'Promise') return describePromise(value, walk)
  const members = viewOf(value)
  return members && describeView(value, members, walk)
}

const describeCustom: Describe = (value, walk) => {
  const custom = (value as Record<symbol, unknown>)[INSPECT_CUSTOM]
  if (typeof custom !== 'function') return undefined
  const { inspect } = builtin('util')
  const depth = Math.min(walk.limits.depth + 1 - walk.path.length, walk.limits.instanceDepth)
  const options = { ...inspect.defaultOptions, depth, colors: false, stylize: (text: string) => text }
  // What the class shows through the function that it is handed stays within our limits and redaction.
  const ours = Object.assign((inner: unknown) => show(walk.take(inner), FLAT), inspect)
  const shown: unknown = custom.call(value, depth, options, ours)
  if (typeof shown === 'string') return walk.tag('text', { text: walk.text(shown) })
  return describeStandIn(value, shown, walk, className(value))
}

/** Describes every object, Node's own among them. */
export const describeInNode: Describe = createDescriber(describeSpecial, describeCustom)

// HTTP messages and sockets keep their state in getters and among their machinery. A view shows what is worth reading.
import { className } from '../classes.js'
import { isObject, type Loose } from '../probe.js'
import type { Member, Reader } from '../reader.js'

interface View {
  /** Shown first, wherever the object keeps them. */
  members: string[]
  /** Node's own bookkeeping. Every other field, such as `body` or `_user`, the program put there. */
  machinery: Set<string>
}

const STREAM =
  '_events _eventsCount _maxListeners _readableState _writableState allowHalfOpen writable destroyed domain'
const INCOMING = `${STREAM} httpVersionMajor httpVersionMinor rawHeaders rawTrailers joinDuplicateHeaders aborted upgrade
  _consuming _dumped req res next`
const OUTGOING = `${STREAM} outputData outputSize chunkedEncoding shouldKeepAlive maxRequestsOnConnectionReached finished
  useChunkedEncodingByDefault sendDate strictContentLength req _last _defaultKeepAlive _removedConnection _removedContLen
  _removedTE _contentLength _hasBody _trailer _headerSent _closed _header _keepAliveTimeout _onPendingData _sent100
  _expect_continue _maxRequestsPerSocket`
const CLIENT = `${OUTGOING} agent res aborted parser _ended timeoutCb upgradeOrConnect maxHeaderSize maxHeadersCount
  insecureHTTPParser httpValidation joinDuplicateHeaders`
const SOCKET = `${STREAM} connecting server parser on addListener prependListener setEncoding ssl _hadError _parent _host
  _closeAfterHandlingError _sockname _peername _pendingData _pendingEncoding _server _paused _httpMessage _handle _isStdio
  _tlsOptions _secureEstablished _securePending _newSessionPending _controlReleased _SNICallback _requestCert
  _rejectUnauthorized`
const NODE_SYMBOL =
  /^Symbol\((k[A-Z]\w*|shapeMode|async_id_symbol|trigger_async_id_symbol|corked|errored|timeout|lastWriteQueueSize|ConnectionState|state|headers|rawHeaders|trailers|rawTrailers|stream|aborted|request|response|proxySocket|id|protocol|authority|sent-?\w*|info-?\w*|res|alpncallback|verified|pendingSession|secureContext|connect-options)\)$/

const REQUEST_MEMBERS = 'method url httpVersion statusCode statusMessage headers complete socket'
const RESPONSE_MEMBERS = 'method host path statusCode statusMessage headers headersSent writableEnded socket'

/** By class name, so that none of Node's modules is loaded for it. */
const VIEWS: Record<string, [members: string, machinery: string]> = {
  IncomingMessage: [REQUEST_MEMBERS, INCOMING],
  Http2ServerRequest: [REQUEST_MEMBERS, INCOMING],
  ClientRequest: [RESPONSE_MEMBERS, CLIENT],
  OutgoingMessage: [RESPONSE_MEMBERS, OUTGOING],
  // Reading its `statusMessage` would print a warning.
  Http2ServerResponse: ['statusCode headers headersSent writableEnded socket', OUTGOING],
  Socket: ['remoteAddress remotePort localAddress localPort readyState bytesRead bytesWritten destroyed', SOCKET],
}

const parsed = new Map<string, View>()

function viewNamed(name: string): View {
  const [members, machinery] = VIEWS[name]
  const view = parsed.get(name) ?? { members: members.split(' '), machinery: new Set(machinery.split(/\s+/)) }
  parsed.set(name, view)
  return view
}

function viewOf(value: object): View | undefined {
  if (!Object.hasOwn(value, '_events') || !('pipe' in value)) return undefined
  for (let at: object | null = value; at; at = Object.getPrototypeOf(at)) {
    const name = className(at)
    if (Object.hasOwn(VIEWS, name)) return viewNamed(name)
  }
  return undefined
}

/** Node's header objects come without a prototype and with symbol keys, which say nothing here. */
function headersOf(message: Loose): unknown {
  const headers = typeof message.getHeaders === 'function' ? message.getHeaders() : message.headers
  return isObject(headers) && className(headers) === 'Object' ? Object.fromEntries(Object.entries(headers)) : headers
}

/** Returns undefined if the value is no such object. The fields that are left out are counted in a final `cut`. */
export function readView(value: object, reader: Reader, name: string): Member | undefined {
  const view = viewOf(value)
  if (!view) return undefined
  const read = (key: string): unknown => {
    try {
      if (key !== 'headers' || reader.limits.getters === 'none') return reader.read(value, key)
      return reader.outcomes.once(value, key, () => headersOf(value as Loose))
    } catch (error) {
      // The member is kept, and shows what was thrown.
      return { error }
    }
  }
  const members = view.members
    .filter((key) => key in value || key === 'headers')
    .filter((key) => reader.limits.redactor?.hides(key) || read(key) != null)
  const own = reader.keys(value).filter((key) => !view.members.includes(key as string))
  const added = own.filter((key) => {
    if (typeof key === 'symbol') return !NODE_SYMBOL.test(String(key))
    // Node keeps the socket under a second name, which programs like to use too.
    if (key === 'client') return className(Object(read(key))) !== 'Socket' && read(key) !== read('socket')
    return !view.machinery.has(key as string)
  })
  // The socket says the least, so it goes behind what the program added.
  const [first, last] = members.at(-1) === 'socket' ? [members.slice(0, -1), ['socket']] : [members, []]
  const keys = [...first, ...added, ...last]
  return reader.view(value, name, keys, members.length + own.length)
}

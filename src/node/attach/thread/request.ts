import type { Socket } from 'node:net'
import { NEWLINE } from '../../../platform/descriptor.js'
import { parseFilter } from '../../../record/patterns.js'
import { MAX_REQUEST_BYTES, QUESTIONS, type Request } from '../protocol.js'

const REQUEST_TIMEOUT_MS = 3000
// The main thread tries each pattern on each logger, so their number bounds what a filter can cost it.
const MAX_PATTERNS = 100
const FIELDS = ['ask', 'filter', 'secret']
const NOT_A_REQUEST = 'that is not a request: use debugprint attach'

/** Takes the same time wherever the two differ. */
function isSameSecret(given: unknown, secret: string): boolean {
  if (typeof given !== 'string' || given.length !== secret.length) return false
  return [...secret].reduce((differences, character, at) => differences + Number(character !== given[at]), 0) === 0
}

function checkFilter(filter: unknown): void {
  if (typeof filter !== 'string' || /[\0-\x08\x0e-\x1f]/.test(filter)) {
    throw new Error('the filter must be a list of namespaces, as in DEBUG')
  }
  const { includes, excludes } = parseFilter(filter)
  if (includes.length === 0) throw new Error('the filter switches nothing on')
  if (includes.length + excludes.length > MAX_PATTERNS) {
    throw new Error(`the filter has more than ${MAX_PATTERNS} patterns`)
  }
}

/** Throws an error whose message is the reason for refusing. */
export function parseRequest(line: string, secret: string | undefined): Request {
  let request: Request
  try {
    request = { ...JSON.parse(line) }
  } catch {
    throw new Error(NOT_A_REQUEST)
  }
  if (secret !== undefined && !isSameSecret(request.secret, secret)) {
    throw new Error('the secret is wrong: only the user who runs the program may attach')
  }
  if (!QUESTIONS.includes(request.ask)) throw new Error(`a request can only ask for ${QUESTIONS.join(', ')}`)
  if (Object.keys(request).some((field) => !FIELDS.includes(field))) {
    throw new Error(`a request can only have the fields ${FIELDS.join(', ')}`)
  }
  if (request.filter !== undefined) checkFilter(request.filter)
  return request
}

/** The first line from `socket`. Rejects, with the reason for refusing, as soon as it cannot become a request. */
export function readFirstLine(socket: Socket): Promise<string> {
  let received = Buffer.alloc(0)
  let timer: NodeJS.Timeout
  return new Promise<string>((resolve, reject) => {
    const refuse = (reason: string): void => reject(new Error(reason))
    timer = setTimeout(refuse, REQUEST_TIMEOUT_MS, `no request came within ${REQUEST_TIMEOUT_MS / 1000} s`)
    socket.on('data', (bytes) => {
      if (received.length > MAX_REQUEST_BYTES) return
      received = Buffer.concat([received, bytes])
      const end = received.subarray(0, MAX_REQUEST_BYTES).indexOf(NEWLINE)
      if (received.toString('latin1', 0, 1) !== '{') refuse(NOT_A_REQUEST)
      else if (end >= 0) resolve(received.toString('utf8', 0, end))
      else if (received.length >= MAX_REQUEST_BYTES) refuse(`the request is longer than ${MAX_REQUEST_BYTES} bytes`)
    })
  }).finally(() => {
    clearTimeout(timer)
    // The socket goes on reading, and discards what comes: that is how it notices that the viewer has gone.
    socket.removeAllListeners('data')
  })
}

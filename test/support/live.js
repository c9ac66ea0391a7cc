// Logs in the test's own process, and returns what came out.
import createDebug, { configure } from 'debugprint'
import { afterEach } from 'vitest'

const OPTIONS =
  'filter transports colors useColors hideDate showHidden depth instanceDepth maxBytes maxBinary sync overflow caller redact background colorWholeLine time fd lines history historySize attach'

afterEach(() => configure(Object.fromEntries(OPTIONS.split(' ').map((name) => [name, undefined]))))

/** An object for the `fd` option that keeps what it is given. */
export function writer(properties) {
  const written = []
  return { written, write: (text) => written.push(text), ...properties }
}

/** What `body` logs with the logger that it is given, in one format. */
export function output(format, body, options) {
  const fd = writer()
  configure({ transports: [format], fd, useColors: false, time: 'none', ...options })
  body(createDebug('app', { enable: true }))
  return fd.written.join('')
}

/** The record of one call, from its NDJSON line. */
export const recordOf = (args, options) => JSON.parse(output('ndjson', (d) => d(...args), options))

/** How a value reads in the plain format, without the namespace and the margin. */
export const shown = (value, options) =>
  output('plain', (d) => d.value(value), options)
    .slice('app '.length, -1)
    .replaceAll('\n    ', '\n')

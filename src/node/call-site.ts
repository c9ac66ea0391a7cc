import { builtin } from '../platform/builtin.js'

/** The first frame that has a file. Bun gives its built-in functions one, called `native`. */
const FRAME = /^ +at (?!.*\(native:)(?:async )?(?:.*? \((.+):(\d+:\d+)\)|(.+):(\d+:\d+))$/m

/**
 * `file:line:column` of the running call to `logger`, relative to the working directory.
 * It reads the stack as text, because that is where tsx and `--enable-source-maps` apply source maps.
 */
export function callSite(logger: object): string | undefined {
  const holder: { stack?: unknown } = {}
  const limit = Error.stackTraceLimit
  try {
    // One frame to spare for a caller without a file, as in `values.forEach(debug)`.
    Reflect.set(Error, 'stackTraceLimit', 2)
    Error.captureStackTrace(holder, logger as () => void)
    const place = FRAME.exec(String(holder.stack))
    if (!place) return undefined
    const { isAbsolute, relative } = builtin('path')
    const address = place[1] ?? place[3]
    const file = address.startsWith('file:') ? builtin('url').fileURLToPath(address) : address
    return `${isAbsolute(file) ? relative(process.cwd(), file) : file}:${place[2] ?? place[4]}`
  } catch {
    return undefined
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit)
  }
}

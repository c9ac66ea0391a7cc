// A sink's key in the registry. Every released version must make the same one, or two copies would open a destination twice.
import { builtin } from '../platform/builtin.js'
import type { NamedDestination } from './transport-spec.js'

/** Starts the key of every sink that is closed when it is no longer configured. */
export const KEY_PREFIX = 'to '

const INSPECT_BREAK_LENGTH = 80
/** The longest path that `inspect` shows on one line with its braces. */
const ONE_LINE_PATH = 59

/** What `inspect({ path })` gives for an ordinary path. The first call of `inspect` takes a millisecond. */
function inspectPath(path: string): string | undefined {
  const { breakLength, compact, colors } = builtin('util').inspect.defaultOptions
  if (breakLength !== INSPECT_BREAK_LENGTH || compact !== 3 || colors || /[^ -~]|'/.test(path)) return undefined
  const escaped = path.replaceAll('\\', '\\\\')
  return escaped.length <= ONE_LINE_PATH ? `{ path: '${escaped}' }` : `{\n  path: '${escaped}'\n}`
}

export function keyOf({ kind, address }: NamedDestination): string {
  const quick = kind === 'file' ? inspectPath(address.path) : undefined
  const options = { depth: null, maxArrayLength: null, maxStringLength: null }
  return KEY_PREFIX + (quick ?? builtin('util').inspect(address, options))
}

import type { ModuleTransport } from '../core/options.js'
import { builtin, ownLocation, requireFrom } from '../platform/builtin.js'
import { codeOf } from '../platform/descriptor.js'
import { withRealFiles } from '../platform/mock-fs.js'
import type { Filter } from '../record/patterns.js'
import type { ModuleAddress, RelayTarget } from '../sink/job.js'
import { parseSocketAddress } from '../sink/outlets/socket.js'
import { causeOf } from '../sink/warn.js'

export type Format = 'pretty' | 'plain' | 'ndjson'
export type NamedDestination = { kind: 'file'; address: { path: string } } | RelayTarget
/** A number is a descriptor. */
export type Destination = number | NamedDestination

/** One transport, parsed. Without a format, the destination picks pretty or plain. */
export interface Spec {
  /** The destination as the user wrote it. */
  name?: string
  format?: Format
  destination?: Destination
  /** The filters in front of it. */
  filters?: Filter[]
}

export const TRANSPORT_FORMS =
  'pretty, plain or ndjson, each with an optional :stdout, :stderr, :<descriptor>, :<file>, :tcp://host:port, ' +
  ":udp://host:port or :unix:///path; rolling:<file>; or a module's path or package name; each may follow a [filter]"

const ROLLING_MODULE = 'debugprint/transports/rolling'

/** `\\.\pipe\name`, which a server listens on as on a Unix socket. */
const WINDOWS_PIPE = /^[\\/]{2}[.?][\\/]pipe[\\/]/i

/** Throws a `TypeError` that says what is wrong with it. */
export function parseTransport(transport: string | ModuleTransport): Spec {
  if (typeof transport !== 'string') return moduleSpec(transport.module, transport.options)
  const [, rolled] = /^rolling\s*:\s*(.*)$/is.exec(transport.trim()) ?? []
  if (rolled !== undefined) return rollingSpec(rolled)
  const [, format, rest] = /^(pretty|plain|ndjson)\s*(?::\s*(.*))?$/is.exec(transport.trim()) ?? []
  if (!format) return moduleSpec(transport.trim())
  return { name: rest, format: format.toLowerCase() as Format, destination: rest ? parseDestination(rest) : undefined }
}

function parseDestination(text: string): Destination {
  const [, standard, number] =
    /^(?:(?:\/dev\/)?std(out|err)|(?:\/dev\/fd\/|\/proc\/self\/fd\/)?(\d+))$/i.exec(text) ?? []
  if (standard) return standard.toLowerCase() === 'out' ? 1 : 2
  if (number) return Number(number)
  if (text === '-') return 1
  // A shell does not expand it behind a comma, or within quotes.
  if (text.startsWith('~/') || text.startsWith(`~${builtin('path').sep}`))
    return file(builtin('os').homedir() + text.slice(1))
  if (/^file:\/\//i.test(text)) return file(builtin('url').fileURLToPath(text))
  // One letter before the colon is a Windows drive.
  if (/^(\w{2,}:\/\/|(tcp|udp|unix):)/i.test(text)) return { kind: 'socket', address: parseSocketAddress(text) }
  if (process.platform === 'win32' && WINDOWS_PIPE.test(text)) {
    return { kind: 'socket', address: { protocol: 'unix', path: builtin('path').resolve(text) } }
  }
  return file(text)
}

function file(path: string): NamedDestination {
  return { kind: 'file', address: { path: builtin('path').resolve(path) } }
}

function moduleSpec(text: string, given?: object): Spec {
  const name = `the transport ${text.split('?')[0]}`
  return { name, format: 'ndjson', destination: { kind: 'module', address: findModule(text, given) } }
}

/** `logs/debug.log?size=10m`, as it follows `rolling:`. The module checks the options, on its thread. */
function rollingSpec(text: string): Spec {
  // A question mark before a slash belongs to a Windows path: `\\?\C:\logs`.
  const [path, ...query] = text.split(/\?(?![\\/])/)
  const target = path ? parseDestination(path) : undefined
  if (typeof target !== 'object' || target.kind !== 'file') {
    throw new TypeError(`rolling:${path} names no file, as rolling:logs/debug.log does`)
  }
  const options: Record<string, unknown> = { ...parseQuery(query.join('?')), file: target.address.path }
  // `mode=640` is octal.
  if (typeof options.mode === 'number') options.mode = String(options.mode)
  const cwd = process.cwd()
  return {
    name: `the transport rolling:${path}`,
    format: options.format === 'plain' ? 'plain' : 'ndjson',
    destination: { kind: 'module', address: { module: withRealFiles(() => locateRolling(cwd)), options, cwd } },
  }
}

/** The module of this very copy of the package. A bundle has none, and takes one that is installed. */
function locateRolling(cwd: string): string {
  for (const from of [ownLocation(), builtin('path').join(cwd, 'index.js')]) {
    try {
      return requireFrom(from).resolve(ROLLING_MODULE)
    } catch {
      // It is not installed there.
    }
  }
  throw new TypeError(`rolling is not part of a bundle, and needs debugprint installed beside it or in ${cwd}`)
}

/** Finds the module that `text` names, whose query adds to the `given` options. Throws a `TypeError` if it cannot. */
export function findModule(text: string, given?: object): ModuleAddress {
  const [name, ...query] = text.split('?')
  const cwd = process.cwd()
  const options = { ...parseQuery(query.join('?')), ...given }
  try {
    structuredClone(options)
  } catch (error) {
    throw new TypeError(`the options of ${name} cannot be sent to its thread: ${causeOf(error)}`)
  }
  return { module: withRealFiles(() => locate(name, cwd)), options, cwd }
}

function locate(name: string, cwd: string): string {
  const { isAbsolute, join, resolve } = builtin('path')
  const request = name.startsWith('file:') ? builtin('url').fileURLToPath(name) : name
  const { Bun } = globalThis as { Bun?: { resolveSync(request: string, from: string): string } }
  let found: string | undefined
  try {
    // Bun's `require.resolve` takes a package that only has exports for `import` to be missing.
    found = Bun ? Bun.resolveSync(request, cwd) : requireFrom(join(cwd, 'index.js')).resolve(request)
  } catch (error) {
    // The package is there, and only has exports for `import`.
    if (codeOf(error) === 'ERR_PACKAGE_PATH_NOT_EXPORTED') return request
    if (/\.[cm]?[jt]s$/.test(request) && builtin('fs').existsSync(request)) return resolve(request)
  }
  // The runtime's own modules resolve to names, not to paths.
  if (found && isAbsolute(found)) return found
  throw new TypeError(`${name} is neither a format nor a module that can be found from ${cwd}`)
}

/** `size=10m&limit.count=3&mkdir=true` as `{ size: '10m', limit: { count: 3 }, mkdir: true }`. */
function parseQuery(query: string): object {
  const options: Record<string, unknown> = {}
  for (const [path, text] of new URLSearchParams(query)) {
    const keys = path.split('.')
    if (keys.includes('__proto__')) continue
    let holder = options
    for (const key of keys.slice(0, -1)) {
      if (!Object.hasOwn(holder, key) || typeof holder[key] !== 'object') holder[key] = {}
      holder = holder[key] as typeof holder
    }
    const number = `${Number(text)}` === text && Number.isFinite(Number(text))
    holder[keys[keys.length - 1]] = number ? Number(text) : text === 'false' ? false : text === 'true' || text
  }
  return options
}

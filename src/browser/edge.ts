// A host that has variables and a console, but not Node's files, sockets and threads.
import type { Engine } from '../core/engine.js'
import { type Host, notice } from '../core/host.js'
import type { Options, Transport } from '../core/options.js'
import { currentSettings } from '../core/settings.js'
import { type Environment, parseVariables, VARIABLE_NAMES } from '../core/variables.js'
import { unquote } from '../platform/unquote.js'
import { hasBrowserConsole, variable } from './globals.js'
import { browserHost, updateHistory } from './host.js'
import { asyncScope, workerVariable } from './host-modules.js'
import { needsNode } from './ignored-options.js'

const CONSOLE_TRANSPORT = /^(pretty|plain|ndjson)\s*(?::\s*(?:(stdout|1|-)|(stderr|2))?)?$/
const FILTER_AND_REST = /^(?:\[([^\]]+)\]\s*)?(.*)/s
const ERROR_CONSOLE = { write: (line: string) => console.error(line.slice(0, -'\n'.length)) }
const STDOUT = 1
const STDERR = 2

const edgeVariable = (name: string): string | undefined => variable(name) ?? unquote(workerVariable(name))

function errorConsoleTransport(engine: Engine, format: string): Transport {
  return (record) =>
    console.error(format === 'ndjson' ? JSON.stringify(record) : engine.render(currentSettings(engine), {})(record))
}

/** The transports that a console can serve. As in Node, the default output stands in for one that cannot be used. */
function consoleTransports(engine: Engine, given: readonly Transport[], problems: string[]): Transport[] {
  const usable: Transport[] = []
  let showsText = false
  for (const transport of given) {
    const [, filter, bare] = FILTER_AND_REST.exec(String(transport)) ?? []
    const [, format, , toStderr] = CONSOLE_TRANSPORT.exec(bare.toLowerCase()) ?? []
    const served = format && toStderr ? errorConsoleTransport(engine, format) : format
    if (served) usable.push(filter ? { filter, transport: served } : served)
    else problems.push(needsNode(`DEBUG_TRANSPORT=${transport}`))
    showsText ||= !filter && (format === 'pretty' || format === 'plain')
  }
  return usable.length < given.length && !showsText ? [...usable, 'pretty'] : usable
}

/** What the variables set, less what cannot be done here. */
function readEnvironment(engine: Engine): Environment {
  const { options: given, problems } = parseVariables(VARIABLE_NAMES.map(edgeVariable))
  const { transports, fd, caller, attach, ...rest } = given
  const options: Options = rest
  if (transports) options.transports = consoleTransports(engine, transports, problems)
  if (fd === 'stderr' || fd === STDERR) options.fd = ERROR_CONSOLE
  else if (typeof fd === 'number' && fd !== STDOUT) problems.push(needsNode(`DEBUG_FD=${fd}`))
  if (options.oneLine) problems.push(needsNode('DEBUG_ONE_LINE'))
  if (caller) problems.push(needsNode('DEBUG_CALLER'))
  if (options.useColors && !hasBrowserConsole()) problems.push(needsNode('DEBUG_COLORS'))
  return { options, problems }
}

/** These two are meant to work while `DEBUG` is off, so they cannot wait for a record. */
function followObserverVariables(): void {
  if (!edgeVariable('DEBUG_HISTORY') && !edgeVariable('DEBUG_ATTACH')) return
  const { history, attach } = parseVariables(VARIABLE_NAMES.map(edgeVariable)).options
  if (attach) notice(browserHost, needsNode('DEBUG_ATTACH'))
  if (!history) return
  notice(browserHost, 'DEBUG_HISTORY is only sent by dump() here: a dump at a crash needs the build for Node')
  updateHistory()
}

// A copy, because the members are replaced below.
const page = { ...browserHost }

/** Turns the host of a page into that of an edge runtime, which has all the variables and may have AsyncLocalStorage. */
export function extendForEdge(): void {
  Object.assign(browserHost, {
    readFilter: () => page.readFilter() ?? edgeVariable('DEBUG'),
    environment(complain) {
      const { options, problems } = readEnvironment(browserHost)
      if (complain) for (const problem of problems) notice(browserHost, problem)
      return options
    },
    prepare() {
      page.prepare?.()
      followObserverVariables()
    },
    scope: () => asyncScope() ?? page.scope(),
  } satisfies Partial<Host>)
}

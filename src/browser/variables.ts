// The variables on a host that has a `process.env` and a console, but none of Node's modules.
import type { Engine } from '../core/engine.js'
import { type Host, notice } from '../core/host.js'
import type { Options, Transport } from '../core/options.js'
import { currentSettings } from '../core/settings.js'
import { shared } from '../core/shared.js'
import { type Environment, parseVariables, VARIABLE_NAMES } from '../core/variables.js'
import { hasBrowserConsole, variable } from './globals.js'

const CONSOLE_TRANSPORT = /^(pretty|plain|ndjson)\s*(?::\s*(?:(stdout|1|-)|(stderr|2))?)?$/
const ERROR_CONSOLE = { write: (line: string) => console.error(line.slice(0, -'\n'.length)) }
const STDOUT = 1
const STDERR = 2

const needsNode = (setting: string): string =>
  `${setting} is ignored: it needs the build for Node, and this is the one for browsers and edge runtimes`

function errorConsoleTransport(engine: Engine, format: string): Transport {
  return (record) =>
    console.error(format === 'ndjson' ? JSON.stringify(record) : engine.render(currentSettings(engine), {})(record))
}

/** The transports that a console can serve. As in Node, the default output stands in for one that cannot be used. */
function consoleTransports(engine: Engine, given: readonly Transport[], problems: string[]): Transport[] {
  const usable: Transport[] = []
  let showsText = false
  for (const transport of given) {
    const [, format, , toStderr] = CONSOLE_TRANSPORT.exec(String(transport).toLowerCase()) ?? []
    if (format) usable.push(toStderr ? errorConsoleTransport(engine, format) : format)
    else problems.push(needsNode(`DEBUG_TRANSPORT=${transport}`))
    showsText ||= format === 'pretty' || format === 'plain'
  }
  return usable.length < given.length && !showsText ? [...usable, 'pretty'] : usable
}

/** What the variables set, less what cannot be done here. */
function readEnvironment(engine: Engine): Environment {
  const { options: given, problems } = parseVariables(VARIABLE_NAMES.map(variable))
  const { transports, fd, caller, history, attach, ...rest } = given
  const options: Options = rest
  if (transports) options.transports = consoleTransports(engine, transports, problems)
  if (fd === 'stderr' || fd === STDERR) options.fd = ERROR_CONSOLE
  else if (typeof fd === 'number' && fd !== STDOUT) problems.push(needsNode(`DEBUG_FD=${fd}`))
  if (caller) problems.push(needsNode('DEBUG_CALLER'))
  if (options.useColors && !hasBrowserConsole()) problems.push(needsNode('DEBUG_COLORS'))
  return { options, problems }
}

/** The parts of a host that read the variables. `host` is a function, because the host is made from these parts. */
export function variableReader(host: () => Engine): Pick<Host, 'environment' | 'prepare'> {
  return {
    environment(complain) {
      const { options, problems } = readEnvironment(host())
      if (complain) for (const problem of problems) notice(host(), problem)
      return options
    },
    // These two are meant to work while `DEBUG` is off, so their notice cannot wait for a record.
    prepare() {
      if (shared.options.history) notice(host(), needsNode('the option history'))
      if (shared.options.attach) notice(host(), needsNode('the option attach'))
      if (!variable('DEBUG_HISTORY') && !variable('DEBUG_ATTACH')) return
      const { history, attach } = parseVariables(VARIABLE_NAMES.map(variable)).options
      if (history) notice(host(), needsNode('DEBUG_HISTORY'))
      if (attach) notice(host(), needsNode('DEBUG_ATTACH'))
    },
  }
}

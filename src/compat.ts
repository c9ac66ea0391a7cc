import { createCompat } from './compat/factory.js'
import { nodeFlavour } from './compat/node-flavour.js'
import type * as types from './compat/types.js'
import { offerToLite } from './core/lite-hook.js'
import { shared } from './core/shared.js'
import { nodeHost, prepareIfAsked } from './node/host.js'

export type { Debug, Debugger, Formatters, IDebug, IDebugger } from './compat/types.js'

shared.compat ??= createCompat(nodeHost, nodeFlavour())
const createDebug = shared.compat as types.Debug
offerToLite(nodeHost)
prepareIfAsked()

/** As with `@types/debug`, the types can be reached through the default export. */
declare namespace createDebug {
  type Debug = types.Debug
  type Debugger = types.Debugger
  type Formatters = types.Formatters
  type IDebug = types.IDebug
  type IDebugger = types.IDebugger
}

export default createDebug
export { createDebug, createDebug as debug }
export const { coerce, disable, enable, enabled, formatArgs, formatters, humanize, log, selectColor } = createDebug

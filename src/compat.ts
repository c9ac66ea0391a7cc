import { createCompat } from './compat/factory.js'
import { nodeFlavour } from './compat/node-flavour.js'
import type { Debug } from './compat/types.js'
import { shared } from './core/shared.js'
import { nodeHost } from './node/host.js'

export type { Debug, Debugger, Formatters, IDebug, IDebugger } from './compat/types.js'

shared.compat ??= createCompat(nodeHost, nodeFlavour())
const createDebug = shared.compat as Debug

export default createDebug
export { createDebug as debug }
export const { coerce, disable, enable, enabled, formatArgs, formatters, humanize, log, selectColor } = createDebug

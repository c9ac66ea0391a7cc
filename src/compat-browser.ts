import { extendForEdge } from './browser/edge.js'
import { browserHost } from './browser/host.js'
import { browserFlavour } from './compat/browser-flavour.js'
import { createCompat } from './compat/factory.js'
import type { Debug } from './compat/types.js'
import { offerToLite } from './core/lite-hook.js'
import { shared } from './core/shared.js'

extendForEdge()
offerToLite(browserHost)
shared.compat ??= createCompat(browserHost, browserFlavour)
const createDebug = shared.compat as Debug

export default createDebug
export { createDebug, createDebug as debug }
export const { coerce, disable, enable, enabled, formatArgs, formatters, humanize, log, selectColor } = createDebug

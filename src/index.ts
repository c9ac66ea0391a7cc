import { addDebugMembers } from './compat/debug-members.js'
import { asFactory, type Factory } from './core/factory.js'
import { createLogger } from './core/logger.js'
import { nodeHost, prepareIfAsked } from './node/host.js'

export type { Factory } from './core/factory.js'
export type { Logger } from './core/logger.js'
export type { LoggerOptions, Options, Transport } from './core/options.js'
export type { SpanHandle } from './core/span-handle.js'
export type { Watch } from './core/watch-handle.js'
export type { DebugRecord } from './record/record.js'
export type { Color } from './render/colors.js'

// Bundled without strict mode, a function that is not bound has a `caller` that the option could not replace.
const createDebug: Factory = asFactory(createLogger.bind(null, nodeHost), nodeHost)
addDebugMembers(createDebug, nodeHost)
prepareIfAsked()

export default createDebug
export { createDebug, createDebug as Debug }
/**
 * @deprecated This is the factory, and not a logger. It is only here for packages that get debugprint in place of
 * npm debug, through an override. Import `createDebug`, and make a logger: `const debug = createDebug('app')`.
 */
export const debug: Factory = createDebug
export const {
  addContext,
  addFilter,
  bindContext,
  configure,
  disable,
  dump,
  enable,
  enabled,
  flush,
  formatters,
  getContext,
  getFilters,
  hasFilter,
  humanize,
  log,
  readHistory,
  removeFilter,
  selectColor,
  useFormat,
  withContext,
} = createDebug

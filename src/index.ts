import { addDebugMembers } from './compat/debug-members.js'
import { createFactory, type Factory } from './core/factory.js'
import { nodeHost } from './node/host.js'

export type { Factory } from './core/factory.js'
export type { Logger } from './core/logger.js'
export type { LoggerOptions, Options, Transport } from './core/options.js'
export type { SpanHandle } from './core/span-handle.js'
export type { Watch } from './core/watch-handle.js'
export type { DebugRecord } from './record/record.js'
export type { Color } from './render/colors.js'

const createDebug: Factory = createFactory(nodeHost)
addDebugMembers(createDebug, nodeHost)

export default createDebug
export { createDebug as Debug, createDebug as debug }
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

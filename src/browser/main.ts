// The main entry's exports, for pages and for edge runtimes.
import { asFactory } from '../core/factory.js'
import { createLogger, type Logger } from '../core/logger.js'
import type { LoggerOptions } from '../core/options.js'
import { browserHost } from './host.js'

// The mark lets a bundler drop a logger that is never used, and the library with it. It only works on a declaration.
/* @__NO_SIDE_EFFECTS__ */
function createDebug(namespace: string, options?: LoggerOptions): Logger {
  return createLogger(browserHost, namespace, options)
}

export { createDebug, createDebug as default, createDebug as Debug, createDebug as debug }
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
} = asFactory(createDebug, browserHost)

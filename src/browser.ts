import { browserHost } from './browser/host.js'
import { createFactory, type Factory } from './core/factory.js'

const createDebug: Factory = createFactory(browserHost)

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

import { browserHost } from './browser/host.js'
import { createFactory, type Factory } from './core/factory.js'

const createDebug: Factory = createFactory(browserHost)

export default createDebug
export { createDebug as Debug, createDebug as debug }
export const {
  addFilter,
  configure,
  disable,
  dump,
  enable,
  enabled,
  flush,
  formatters,
  getFilters,
  hasFilter,
  humanize,
  log,
  removeFilter,
  selectColor,
  useFormat,
  withContext,
} = createDebug

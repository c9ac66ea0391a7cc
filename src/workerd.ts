import { extendForEdge } from './browser/edge.js'
import { importWorkerdModules } from './browser/workerd.js'

export * from './browser/main.js'
export { default } from './browser/main.js'

extendForEdge()
importWorkerdModules()

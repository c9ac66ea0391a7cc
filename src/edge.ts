import { extendForEdge } from './browser/edge.js'

export * from './browser/main.js'
export { default } from './browser/main.js'

extendForEdge()

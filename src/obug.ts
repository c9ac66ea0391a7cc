// What `register` gives to a package that imports obug.
import { createObug } from './compat/forks.js'
import { offerToLite } from './core/lite-hook.js'
import { nodeHost, prepareIfAsked } from './node/host.js'

const createDebug = createObug()
offerToLite(nodeHost)
prepareIfAsked()

export default createDebug
export { createDebug }
export const { disable, enable, enabled, formatArgs, log, namespaces } = createDebug

// What `register` gives to a package that imports weald.
import { createWeald } from './compat/forks.js'
import { offerToLite } from './core/lite-hook.js'
import { nodeHost, prepareIfAsked } from './node/host.js'

export default createWeald()
offerToLite(nodeHost)
prepareIfAsked()

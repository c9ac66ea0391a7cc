import type { Host } from '../core/host.js'
import { announceChange } from '../core/shared.js'
import { describeInNode } from '../encode/node-kinds.js'
import { builtin } from '../platform/builtin.js'
import { permitted, variable } from '../platform/environment.js'
import { showInText } from '../render/message.js'
import { flushSinks } from '../sink/registry.js'
import { callSite } from './call-site.js'
import { connect } from './connect.js'
import { verify } from './plan.js'
import { stderrRenderer } from './route.js'
import { source } from './source.js'
import { print, tell } from './stderr.js'
import { type Environment, readEnvironment } from './variables.js'

let known: Environment | undefined

/** Node, and the runtimes that have its modules. */
export const nodeHost: Host = {
  readFilter: () => variable('DEBUG'),
  saveFilter(list) {
    try {
      if (!permitted({ name: 'env', variable: 'DEBUG' })) return
      if (list) process.env.DEBUG = list
      else delete process.env.DEBUG
    } catch {}
  },
  environment(complain) {
    const environment = readEnvironment()
    // Loggers that are connected already must follow, or they would write to a destination that is about to be closed.
    if (known && environment !== known) announceChange()
    known = environment
    if (complain) environment.problems.forEach(tell)
    return environment.options
  },
  verify,
  source,
  describe: describeInNode,
  showInText,
  callSite,
  connect: (settings, own) => connect(nodeHost, settings, own),
  render: stderrRenderer,
  print,
  flush: flushSinks,
  scope: () => new (builtin('async_hooks').AsyncLocalStorage)(),
}

// Everything that logging needs in Node. The build makes it a file of its own: see `load-engine.ts`.
import type { Engine } from '../core/engine.js'
import { reportDropped } from '../core/rate.js'
import { openSender } from '../core/sender.js'
import { announceChange, shared } from '../core/shared.js'
import { lineOfCall } from '../encode/json/line.js'
import { describeInNode } from '../encode/kinds/node.js'
import { createScope } from '../platform/scope.js'
import { showInText } from '../render/pieces.js'
import { later } from '../sink/clock.js'
import { beforeEnd } from '../sink/exit-hooks.js'
import { flushSinks } from '../sink/registry.js'
import { callSite } from './call-site.js'
import { writeClassicLine } from './classic-line.js'
import { connect } from './connect.js'
import { NodeObservers } from './observers.js'
import { verify } from './plan.js'
import { rethrow } from './rethrow.js'
import { stderrRenderer } from './route.js'
import { source } from './source.js'
import { print, warnOnce } from './stderr.js'
import { type Environment, readEnvironment } from './variables.js'
import { keepContext, watchPromise } from './watch-promise.js'

export interface NodeEngine extends Engine {
  /** Starts or stops what the options and the variables ask for beside the transports. Never throws. */
  prepare(): void
  /** Writes a line in npm debug's format to stderr. */
  writeClassicLine(text: string): void
}

let known: Environment | undefined

export const nodeEngine: NodeEngine = {
  environment(complain) {
    const environment = readEnvironment()
    // Loggers that are connected already must follow, or they would write to a destination that is about to be closed.
    if (known && environment !== known) announceChange()
    known = environment
    if (complain) environment.problems.forEach(warnOnce)
    return environment.options
  },
  prepare() {
    shared.observers ??= new NodeObservers(nodeEngine)
    shared.observers.update()
  },
  open: (channel) => openSender(nodeEngine, channel),
  verify,
  source,
  describe: describeInNode,
  showInText,
  callSite,
  connect: (settings, own, speaker) => connect(nodeEngine, settings, own, speaker),
  lineOf: (entry, record) => lineOfCall(nodeEngine, entry, record),
  later(action, ms) {
    const cancel = beforeEnd(action)
    later(() => {
      cancel()
      action()
    }, ms)
  },
  render: stderrRenderer,
  print,
  writeClassicLine: (text) => writeClassicLine(nodeEngine, text),
  flush() {
    reportDropped()
    return flushSinks()
  },
  scope: createScope,
  watchPromise,
  keepContext,
  rethrow,
}

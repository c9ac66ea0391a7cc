// The entry point of the thread behind a socket or a module. The build turns it into a string.
import { builtin } from '../../platform/builtin.js'
import type { RelayJob } from '../job.js'
import { openSocket } from '../outlets/socket.js'
import { Ring } from '../ring.js'
import { warn } from '../warn.js'
import { openModule } from './module.js'
import { relay } from './relay.js'

const { memory, name, target } = builtin('worker_threads').workerData as RelayJob

relay(new Ring(memory), name, (delivered, fail) =>
  target.kind === 'module'
    ? openModule(name, target.address, delivered, fail)
    : openSocket(target.address, delivered, (text) => warn(`${name} ${text}`)),
)

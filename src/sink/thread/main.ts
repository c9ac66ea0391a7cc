// The entry point of every thread that the library starts. The build turns it into a string.

import { builtin } from '../../platform/builtin.js'
import type { Job } from '../job.js'
import { openSocket } from '../outlets/socket.js'
import { Ring } from '../ring.js'
import { warn } from '../warn.js'
import { drain } from './drain.js'
import { openModule } from './module.js'
import { relay } from './relay.js'

const { memory, name, target } = builtin('worker_threads').workerData as Job
const ring = new Ring(memory)

if ('module' in target) relay(ring, name, (delivered, fail) => openModule(name, target, delivered, fail))
else if ('protocol' in target)
  relay(ring, name, (delivered) => openSocket(target, delivered, (text) => warn(`${name} ${text}`)))
else drain(ring, name, target)

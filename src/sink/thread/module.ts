import { builtin } from '../../platform/builtin.js'
import { descriptorOutlet, writeAll } from '../../platform/descriptor.js'
import type { ModuleAddress } from '../job.js'
import type { Consumer, Delivered } from '../outlets/consumer.js'
import { startTransport, streamConsumer, THREW } from '../outlets/stream-consumer.js'
import { readerHasGone } from '../pump.js'
import { causeAndPlaceOf, warn } from '../warn.js'
import { importTransport } from './import.js'

const LEVELS = Object.entries({ trace: 10, debug: 20, info: 30, warn: 40, error: 50, fatal: 60 })

/** What pino tells the transports that were built with `expectPinoConfig`. */
const PINO_CONFIG = {
  code: 'PINO_CONFIG',
  config: {
    messageKey: 'msg',
    errorKey: 'err',
    levels: {
      values: Object.fromEntries(LEVELS),
      labels: Object.fromEntries(LEVELS.map(([label, level]) => [level, label])),
    },
  },
}

/** Node sends a thread's output through the main thread, which may be blocked or gone. */
function writeStraightToDescriptors(): void {
  for (const [name, fd] of [
    ['stdout', 1],
    ['stderr', 2],
  ] as const) {
    const outlet = descriptorOutlet(fd, true)
    const stream = new (builtin('stream').Writable)({
      write(chunk: Buffer, _encoding, done) {
        try {
          writeAll(outlet, chunk)
          done()
        } catch (error) {
          done(readerHasGone(error) ? null : (error as Error))
        }
      },
    })
    const value = Object.assign(stream, { fd, isTTY: builtin('tty').isatty(fd) })
    Object.defineProperty(process, name, { value, configurable: true, enumerable: true })
  }
  // Node's console would find the new streams by itself, but Bun's does not.
  Object.assign(console, new (builtin('console').Console)(process.stdout, process.stderr))
}

export async function openModule(
  name: string,
  address: ModuleAddress,
  delivered: Delivered,
  fail: (error: unknown) => void,
): Promise<Consumer> {
  writeStraightToDescriptors()
  const exported = await importTransport(address)
  // There is no telling when a transport starts to listen for this, so it is repeated until the stream is there.
  const offer = setInterval(() => builtin('worker_threads').parentPort?.emit('message', PINO_CONFIG), 1)
  const stream = await startTransport(exported, address.options)
  clearInterval(offer)
  let threw = false
  stream.on(THREW, (error) => {
    if (!threw) warn(`${name} threw, and goes on with the next record: ${causeAndPlaceOf(error)}`)
    threw = true
  })
  return streamConsumer(stream, delivered, fail)
}

import type { Consumer, Delivered } from '../../../transports/consumer.js'
import { startTransport, streamConsumer, THREW } from '../../../transports/stream-consumer.js'
import { builtin } from '../../platform/builtin.js'
import { descriptorOutlet, writeAll } from '../../platform/descriptor.js'
import type { ModuleAddress } from '../job.js'
import { readerHasGone } from '../pump.js'
import { causeOf, warn } from '../warn.js'
import { importTransport } from './import.js'

/** Node sends a thread's output through the main thread, which may be blocked or gone. `console` follows these too. */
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
}

export async function openModule(
  name: string,
  address: ModuleAddress,
  delivered: Delivered,
  fail: (error: unknown) => void,
): Promise<Consumer> {
  writeStraightToDescriptors()
  const stream = await startTransport(await importTransport(address), address.options)
  let threw = false
  stream.on(THREW, (error) => {
    if (!threw) warn(`${name} threw, and goes on with the next record: ${causeOf(error)}`)
    threw = true
  })
  return streamConsumer(stream, delivered, fail)
}

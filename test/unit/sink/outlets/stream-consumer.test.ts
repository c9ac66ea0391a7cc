import { Transform } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { streamConsumer } from '../../../../src/sink/outlets/stream-consumer.js'

test.each([
  [3, [0, 1, 2, 3]],
  [1, [0, 3]],
  [4, [0, 1, 2, 2, 3]],
  [0, [3]],
])('three records that become %i objects have arrived when the last is read', async (objects, expected) => {
  const stream = new Transform({
    objectMode: true,
    transform(_text, _encoding, done) {
      for (let n = 0; n < objects; n++) this.push(n)
      done()
    },
  })
  let delivered = 0
  const consumer = streamConsumer(stream, (count) => (delivered += count), expect.unreachable)
  await consumer.send(Buffer.from('a\nb\nc\n'))
  await nextTurn()
  const counts = [delivered]
  while (stream.read() !== null) {
    // The reader has yet to deal with the record.
    expect(delivered).toBeLessThan(3)
    await new Promise((resolve) => process.nextTick(resolve))
    counts.push(delivered)
  }
  expect(counts).toEqual(expected)
})

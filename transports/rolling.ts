// A log that cannot fill the disk. It is also the model of a transport that works in batches: check the options, open
// the destination, take the lines that have arrived, and let go in `close`.
import build from 'pino-abstract-transport'
import { RollingFile } from '../src/contract/rolling/file.js'
import { type RollingOptions, readOptions } from '../src/contract/rolling/options.js'
import { plainTextOf } from '../src/contract/rolling/plain.js'
import type { Writable } from '../src/contract/writable.js'

export type { RollingOptions }

/** pino can refill the stream while it is being read, so a batch needs an end of its own. */
const MOST_LINES = 1000
/** pino-abstract-transport wants an object for each line. We only need the text, so no JSON is parsed. */
const UNPARSED = {}

/**
 * Appends to a file, and moves it to `name.1.ext` when it is full. A pino-abstract-transport module.
 * Throws if an option is bad or the file cannot be opened. A later failure gets a notice, and does not end the stream.
 */
export default function rolling(options: RollingOptions): Writable {
  const settings = readOptions(options)
  const file = new RollingFile(settings)
  const textOf = settings.format === 'plain' ? plainTextOf : (line: string) => line

  return build(
    (source) => {
      // Its splitter looks for `\r\n` too, with a RegExp that takes an eighth of this thread's time.
      Object.assign(source, { matcher: '\n' })
      // Each batch is written before the handler returns, so nothing waits here for a kill to take it.
      source.on('readable', () => {
        const batch: string[] = []
        for (let line = source.read(); line !== null; line = source.read()) {
          if (batch.push(textOf(line)) === MOST_LINES) file.append(batch.splice(0))
        }
        file.append(batch)
      })
    },
    { parse: 'lines', parseLine: () => UNPARSED, close: async () => file.close() },
  )
}

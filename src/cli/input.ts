import { limitsOf } from '../core/settings.js'
import { readEnvironment } from '../node/variables.js'
import { causeOf } from '../sink/warn.js'
import { type Chunk, IDLE, RESTART } from './chunks.js'
import { ItemParser } from './item.js'
import { LineSplitter } from './lines.js'
import type { Source } from './merge.js'
import { complain } from './terminal.js'

/** Eight times the default record limit, or more where `DEBUG_MAX_BYTES` allows records that are longer. */
const LINE_LIMIT = Math.max(32 << 20, limitsOf(readEnvironment().options).maxBytes * 1.5)

/** The items in `chunks`. An input that fails gets a notice, and ends after all that could be read. */
export async function* itemsOf(name: string, chunks: AsyncIterable<Chunk> | Iterable<Chunk>): Source {
  const parser = new ItemParser()
  const splitter = new LineSplitter(LINE_LIMIT, (text) => complain(`${name}: ${text}`))
  try {
    for await (const chunk of chunks) {
      yield chunk === IDLE ? IDLE : parser.parse(chunk === RESTART ? splitter.end() : splitter.push(chunk))
    }
  } catch (error) {
    complain(`cannot read ${name}: ${causeOf(error)}`)
    process.exitCode = 1
  }
  yield parser.parse(splitter.end())
}

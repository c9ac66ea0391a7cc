import { limitsOf } from '../core/settings.js'
import { readEnvironment } from '../node/variables.js'
import { causeOf } from '../sink/warn.js'
import { type Chunk, IDLE, RESTART } from './chunks.js'
import type { Source } from './merge.js'
import { Reader } from './read/reader.js'
import type { Shortcut } from './read/shortcut.js'
import { complain } from './terminal.js'

const DEFAULT_LINE_LIMIT = 32 << 20
/** Where `DEBUG_MAX_BYTES` allows longer records, a line may be this much longer still, for what is wrapped around it. */
const ROOM_FOR_WRAPPING = 1.5
const LINE_LIMIT = Math.max(DEFAULT_LINE_LIMIT, limitsOf(readEnvironment().options).maxBytes * ROOM_FOR_WRAPPING)

/** After this long without input, lines that only looked like the start of JSON are shown. */
const SILENCE_MS = 500
const SILENCE = Symbol('silence')

type Chunks = AsyncIterable<Chunk> | Iterable<Chunk>

/** Adds a mark wherever the next chunk takes long to come. */
async function* withSilences(chunks: Chunks): AsyncGenerator<Chunk | typeof SILENCE> {
  const iterator = (async function* () {
    yield* chunks
  })()
  let lastBytesAt = performance.now()
  for (;;) {
    const next = iterator.next()
    let timer: NodeJS.Timeout | undefined
    const silence = new Promise<typeof SILENCE>((resolve) => {
      // Input that is already there is read before an immediate runs, even if this process was held up.
      timer = setTimeout(() => setImmediate(resolve, SILENCE), SILENCE_MS)
    })
    const first = await Promise.race([next, silence]).finally(() => clearTimeout(timer))
    if (first === SILENCE) yield SILENCE
    const { value, done } = await next
    if (done) return
    if (value !== IDLE) lastBytesAt = performance.now()
    else if (performance.now() - lastBytesAt > SILENCE_MS) yield SILENCE
    yield value
  }
}

export interface InputOptions {
  shortcut?: Shortcut
  /** All of the input is there already, so it is never waited for. */
  isComplete?: boolean
}

/** The items in `chunks`. An input that fails gets a notice, and ends after all that could be read. */
export async function* itemsOf(name: string, chunks: Chunks, { shortcut, isComplete }: InputOptions = {}): Source {
  const reader = new Reader({ limit: LINE_LIMIT, notice: (text) => complain(`${name}: ${text}`), shortcut })
  try {
    for await (const chunk of isComplete ? chunks : withSilences(chunks)) {
      if (chunk === IDLE) yield IDLE
      else if (chunk === SILENCE) yield reader.release()
      else yield chunk === RESTART ? reader.restart() : reader.push(chunk)
    }
  } catch (error) {
    complain(`cannot read ${name}: ${causeOf(error)}`)
    process.exitCode = 1
  }
  yield reader.end()
}

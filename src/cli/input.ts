import { limitsOf } from '../core/limits.js'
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

/** After this long without input, a text record no longer waits for further lines. */
const PAUSE_MS = 100
const PAUSE = Symbol('pause')
/** After this long, lines that only looked like the start of JSON are shown. */
const SILENCE_MS = 500
const SILENCE = Symbol('silence')

type Chunks = AsyncIterable<Chunk> | Iterable<Chunk>

async function isSlowerThan(ms: number, promise: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined
  const timeout = new Promise<boolean>((resolve) => {
    // Input that is already there is read before an immediate runs, even if this process was held up.
    timer = setTimeout(() => setImmediate(resolve, true), ms)
  })
  return Promise.race([promise.then(() => false), timeout]).finally(() => clearTimeout(timer))
}

/** Adds marks wherever the next chunk takes long to come. */
async function* withSilences(chunks: Chunks): AsyncGenerator<Chunk | typeof PAUSE | typeof SILENCE> {
  const iterator = (async function* () {
    yield* chunks
  })()
  let lastBytesAt = performance.now()
  for (;;) {
    const next = iterator.next()
    if (await isSlowerThan(PAUSE_MS, next)) {
      yield PAUSE
      if (await isSlowerThan(SILENCE_MS - PAUSE_MS, next)) yield SILENCE
    }
    const { value, done } = await next
    if (done) return
    if (value !== IDLE) lastBytesAt = performance.now()
    else yield performance.now() - lastBytesAt > SILENCE_MS ? SILENCE : PAUSE
    yield value
  }
}

export function createReader(notice: (text: string) => void, shortcut: Shortcut | undefined): Reader {
  return new Reader({ limit: LINE_LIMIT, notice, shortcut })
}

export interface InputOptions {
  shortcut?: Shortcut
  /** All of the input is there already, so it is never waited for. */
  isComplete?: boolean
  /** For `--follow` on a pipe: once it has given something, a pause counts as the end of what is there so far. */
  idlesAtPause?: boolean
}

/** The items in `chunks`. An input that fails gets a notice, and ends after all that could be read. */
export async function* itemsOf(name: string, chunks: Chunks, options: InputOptions = {}): Source {
  const reader = createReader((text) => complain(`${name}: ${text}`), options.shortcut)
  let hasBytes = false
  try {
    for await (const chunk of options.isComplete ? chunks : withSilences(chunks)) {
      if (chunk === IDLE) yield IDLE
      else if (chunk === PAUSE) yield reader.pause()
      else if (chunk === SILENCE) yield reader.release()
      else yield chunk === RESTART ? reader.restart() : reader.push(chunk)
      hasBytes ||= typeof chunk !== 'symbol'
      if (chunk === PAUSE && hasBytes && options.idlesAtPause) yield IDLE
    }
  } catch (error) {
    complain(`cannot read ${name}: ${causeOf(error)}`)
    process.exitCode = 1
  }
  yield reader.end()
}

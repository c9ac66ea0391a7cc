import type { Debugger, Session } from 'node:inspector'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Status } from '../messages.js'
import { HUNG_MS, type Message, type OpenSpans, ownerOf } from '../protocol.js'

const MAX_FRAMES = 50
/** A thread is idle if it waits in the event loop for more than half of this time. */
const IDLE_WINDOW_MS = 50
/** How long the main thread has to show that it is idle, before it is paused. */
const PATIENCE_MS = 200
/** A loop of callbacks is often stopped between two of them, in the runtime's code. Then it is stopped again. */
const MAX_PAUSES = 6

export type StackMessage = Extract<Message, { type: 'native' | 'stack' | 'noStack' }>

type Stack = Extract<Message, { type: 'stack' }>
type AskStatus = (withSpans: boolean) => Promise<Status>
type Scripts = Map<string, Debugger.ScriptParsedEventDataType>

interface Search {
  signal: AbortSignal
  report(message: StackMessage): void
  askStatus: AskStatus | undefined
  /** Present once the main thread has told them. */
  spans?: OpenSpans
}

function stackOf(callFrames: Debugger.CallFrame[], scripts: Scripts): Stack {
  const sourceMaps: Record<string, string> = {}
  const frames = callFrames.slice(0, MAX_FRAMES).map(({ functionName, location }) => {
    const { url = '', sourceMapURL } = scripts.get(location.scriptId) ?? {}
    if (sourceMapURL) sourceMaps[url] = sourceMapURL
    return { name: functionName, url, line: location.lineNumber, column: location.columnNumber ?? 0 }
  })
  return { type: 'stack', frames, sourceMaps, isIdle: false }
}

/** Pauses the main thread for long enough to read its stack, through an inspector session that opens no port. */
async function pauseOnce({ signal, report, askStatus }: Search): Promise<Stack> {
  const inspector = await import('node:inspector')
  signal.throwIfAborted()
  const session: Session = new inspector.Session()
  session.connectToMainThread()
  const patience = setTimeout(report, HUNG_MS, { type: 'native' })
  // A thread that has gone idle only stops once it runs JavaScript again, so it is given some.
  const waker = askStatus && setInterval(askStatus, PATIENCE_MS, false)
  // Disconnecting is what resumes the thread. Unlike `Debugger.resume`, it also takes back a pause that has not begun,
  // and it leaves the thread paused if the user's own debugger holds it.
  const resume = (): void => {
    clearTimeout(patience)
    clearInterval(waker)
    session.disconnect()
  }
  signal.addEventListener('abort', resume)
  return new Promise<Stack>((resolve, reject) => {
    const scripts: Scripts = new Map()
    const fail = (error: Error | null): unknown => error && reject(error)
    session.on('Debugger.scriptParsed', ({ params }) => scripts.set(params.scriptId, params))
    session.on('Debugger.paused', ({ params }) => resolve(stackOf(params.callFrames, scripts)))
    session.post('Debugger.enable', fail)
    session.post('Debugger.pause', fail)
  }).finally(resume)
}

async function findStack(search: Search): Promise<Stack> {
  const { askStatus } = search
  const isIdle = async (ask: AskStatus): Promise<boolean> => {
    const before = await ask(search.spans === undefined)
    search.spans ??= before.spans
    await sleep(IDLE_WINDOW_MS)
    const after = await ask(false)
    return after.idle - before.idle > (after.now - before.now) / 2
  }
  for (let pauses = 1; ; pauses++) {
    if (askStatus && (await Promise.race([isIdle(askStatus), sleep(PATIENCE_MS)]))) {
      return { type: 'stack', frames: [], sourceMaps: {}, isIdle: true }
    }
    const stack = await pauseOnce(search)
    if (pauses === MAX_PAUSES || stack.frames.some((frame) => ownerOf(frame) === 'program')) return stack
  }
}

/**
 * Finds out where the main thread is; without `askStatus`, it is known to be busy.
 * `report` gets `native` if that takes long, and then the result. Returns the function that gives up.
 */
export function requestStack(report: (message: StackMessage) => void, askStatus?: AskStatus): () => void {
  const controller = new AbortController()
  const { signal } = controller
  const search: Search = { signal, report, askStatus }
  findStack(search)
    .catch((error) => ({ type: 'noStack' as const, reason: error.message }))
    .then((message) => signal.aborted || report({ ...message, spans: search.spans }))
  return () => controller.abort()
}

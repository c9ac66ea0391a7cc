import type { Debugger, Session } from 'node:inspector'
import { HUNG_MS, type Message } from '../protocol.js'

const MAX_FRAMES = 50
/** An idle thread only stops once it runs JavaScript again. After this long it is given some, by a message. */
const WAKE_AFTER_MS = 100

export type StackMessage = Extract<Message, { type: 'native' | 'stack' | 'noStack' }>

type Scripts = Map<string, Debugger.ScriptParsedEventDataType>

function stackOf(callFrames: Debugger.CallFrame[], scripts: Scripts): StackMessage {
  const sourceMaps: Record<string, string> = {}
  const frames = callFrames.slice(0, MAX_FRAMES).map(({ functionName, location }) => {
    const { url = '', sourceMapURL } = scripts.get(location.scriptId) ?? {}
    if (sourceMapURL) sourceMaps[url] = sourceMapURL
    return { name: functionName, url, line: location.lineNumber, column: location.columnNumber ?? 0 }
  })
  return { type: 'stack', frames, sourceMaps }
}

/**
 * Pauses the main thread for long enough to read its stack, through an inspector session that opens no port.
 * `report` gets `native` if that takes long, and then the result. Returns the function that gives up.
 */
export function requestStack(wake: () => void, report: (message: StackMessage) => void): () => void {
  const timers = [setTimeout(wake, WAKE_AFTER_MS), setTimeout(report, HUNG_MS, { type: 'native' })]
  let session: Session | undefined
  let isOver = false

  // Disconnecting is what resumes the thread. Unlike `Debugger.resume`, it also takes back a pause that has not begun,
  // and it leaves the thread paused if the user's own debugger holds it.
  const giveUp = (): void => {
    isOver = true
    timers.forEach(clearTimeout)
    session?.disconnect()
    session = undefined
  }
  const finish = (message: StackMessage): void => {
    if (isOver) return
    giveUp()
    report(message)
  }
  const fail = (error: Error | null): void => {
    if (error) finish({ type: 'noStack', reason: error.message })
  }

  import('node:inspector')
    .then((inspector) => {
      if (isOver) return
      const scripts: Scripts = new Map()
      const opened = new inspector.Session()
      opened.connectToMainThread()
      session = opened
      opened.on('Debugger.scriptParsed', ({ params }) => scripts.set(params.scriptId, params))
      opened.on('Debugger.paused', ({ params }) => finish(stackOf(params.callFrames, scripts)))
      opened.post('Debugger.enable', fail)
      opened.post('Debugger.pause', fail)
    })
    .catch(fail)
  return giveUp
}

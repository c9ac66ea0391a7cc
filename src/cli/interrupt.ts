import { complain } from './terminal.js'

/** A program that takes longer than this to end may never do so, and the user is told how to get out. */
const HINT_AFTER_MS = 1500
/** npm and its kin pass on the Ctrl-C that the terminal has already sent to this process. */
const ECHO_MS = 200

/**
 * Ctrl-C reaches every process of a pipeline. This one outlives the first, to show what the writer logs while it shuts
 * down, and ends with its input. A second Ctrl-C ends it at once.
 */
export function outliveFirstInterrupt(): void {
  let firstAt: number | undefined
  const onInterrupt = (): void => {
    if (firstAt === undefined) {
      firstAt = performance.now()
      setTimeout(() => complain('waiting for the input to end; press Ctrl-C again to stop now'), HINT_AFTER_MS).unref()
    } else if (!process.env.npm_execpath || performance.now() - firstAt > ECHO_MS) {
      // Dying of the signal tells a shell script to stop too.
      process.off('SIGINT', onInterrupt).kill(process.pid, 'SIGINT')
    }
  }
  process.on('SIGINT', onInterrupt)
}

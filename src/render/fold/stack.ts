import type { JsonObject } from '../../record/record.js'
import { errorText, more, textOf } from '../words.js'

/** An error's text, as its name and message, and the lines of its stack. */
export function partsOf(error: JsonObject): { headline: string; frames: string[] } {
  const text = errorText(error)
  // The search starts behind the message, which may quote another error's stack.
  const message = textOf(error.message)
  const afterMessage = Math.max(text.indexOf(message), 0) + message.length
  const framesAt = text.slice(afterMessage).search(/\n +at /)
  const headline = framesAt < 0 ? text : text.slice(0, afterMessage + framesAt)
  return { headline, frames: text.slice(headline.length).split('\n').slice(1) }
}

/** What follows the headline: the first `kept` frames, and a mark for the rest. */
export function firstFrames(frames: string[], kept: number): string {
  // A mark takes a line as a frame does, so it never stands for a single one.
  if (frames.length <= kept + 1) return ['', ...frames].join('\n')
  const mark = more(frames.length - kept, 'frames')
  return kept === 0 ? ` ${mark}` : ['', ...frames.slice(0, kept), `    ${mark}`].join('\n')
}

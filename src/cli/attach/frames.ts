import { readFileSync } from 'node:fs'
import { SourceMap, type SourceMapping } from 'node:module'
import { isAbsolute } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { type Frame, type Message, ownerOf } from '../../node/attach/protocol.js'
import { escapeControls } from '../../render/escape.js'

type Stack = Extract<Message, { type: 'stack' }>

function urlOf(location: string, base?: URL): URL {
  return isAbsolute(location) ? pathToFileURL(location) : new URL(location, base)
}

/** Makes the function that finds a frame's place in the original source. Throws if the map cannot be read. */
function loadSourceMap(script: string, address: string): (frame: Frame) => Frame {
  const inline = /^data:[^,]*;base64,/.exec(address)
  const base = inline ? urlOf(script) : urlOf(address, urlOf(script))
  const text = inline ? Buffer.from(address.slice(inline[0].length), 'base64') : readFileSync(base)
  const payload = JSON.parse(text.toString())
  const map = new SourceMap(payload)
  const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, '/') : ''
  return (frame) => {
    const found: Partial<SourceMapping> = map.findEntry(frame.line, frame.column)
    if (!found.originalSource) return frame
    const url = urlOf(root + found.originalSource, base).href
    return { ...frame, url, line: found.originalLine ?? 0, column: found.originalColumn ?? 0 }
  }
}

function withOriginalPlaces({ frames, sourceMaps }: Stack): Frame[] {
  const loaded = new Map<string, (frame: Frame) => Frame>()
  return frames.map((frame) => {
    if (!Object.hasOwn(sourceMaps, frame.url)) return frame
    try {
      const locate = loaded.get(frame.url) ?? loadSourceMap(frame.url, sourceMaps[frame.url])
      loaded.set(frame.url, locate)
      return locate(frame)
    } catch {
      // Many packages name a map that they do not ship. The place in the script itself is still true.
      return frame
    }
  })
}

function formatFrame({ name, url, line, column }: Frame): string {
  const file = url.startsWith('file:') ? fileURLToPath(url) : url || '<anonymous>'
  const place = `${file}:${line + 1}:${column + 1}`
  return `    at ${escapeControls(name ? `${name} (${place})` : place)}\n`
}

/** For earlier releases, which pause an idle thread too. It stops in one of the runtime's own few entry points. */
function looksIdle(frames: Frame[]): boolean {
  return frames.length <= 1 && frames.every((frame) => ownerOf(frame) === 'runtime')
}

/** A loop that logs is mostly stopped within a log call. One line stands for those frames, so the program's come first. */
function formatFrames(frames: Frame[]): string {
  const firstOfProgram = frames.findIndex((frame) => ownerOf(frame) === 'program')
  const folded = frames.findLastIndex((frame, at) => at < firstOfProgram && ownerOf(frame) === 'debugprint') + 1
  return (folded ? '    within debugprint\n' : '') + frames.slice(folded).map(formatFrame).join('')
}

/** Where the main thread of process `pid` is, in the form of an error's stack. */
export function formatStack(pid: number, stack: Stack): string {
  if (stack.isIdle ?? looksIdle(stack.frames))
    return `The main thread of process ${pid} is idle: it waits in the event loop.\n`
  return `The main thread of process ${pid} is\n${formatFrames(withOriginalPlaces(stack))}`
}

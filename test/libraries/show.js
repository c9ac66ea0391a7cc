import { createRequire } from 'node:module'

/** Loads the package in `folder`, and returns a function that gives what a log call writes under some options. */
export function loadShow(folder, isReleased) {
  const createDebug = createRequire(import.meta.url)(folder)
  const debug = createDebug('app', { enable: true })
  return (call, { format = 'plain', redact, terminal = false, getters, useToJSON } = {}) => {
    let text = ''
    const fd = { isTTY: terminal, columns: 100, write: (written) => (text += written) }
    const options = { transports: [format], fd, redact, useColors: false, time: 'none' }
    createDebug.configure(isReleased ? options : { ...options, getters, useToJSON })
    call(debug, createDebug)
    return text
  }
}

export const countLines = (text) => text.trimEnd().split('\n').length

// Code that runs elsewhere, on a thread or in a page, and travels as a string: unlike a second file, that survives any bundler.
import { brotliCompressSync } from 'node:zlib'
import { build } from 'esbuild'
import { COMMON_JS } from './options.js'

const FOR_PAGE = { bundle: true, minify: true, target: 'es2022', logLevel: 'warning' }

/** The page is needed by few runs of the command, and takes less than half the room this way. */
const compressed = (code) => brotliCompressSync(code).toString('base64')

/** The constant that the source declares, the file that is bundled into it, how, and in which form it is kept. */
const EMBEDDED = [
  ['THREAD_SOURCE', 'src/sink/thread/main.ts', COMMON_JS],
  ['RELAY_THREAD_SOURCE', 'src/sink/thread/relay-main.ts', COMMON_JS],
  ['ATTACH_THREAD_SOURCE', 'src/node/attach/thread/main.ts', COMMON_JS],
  ['PAGE_SCRIPT', 'src/cli/html/page/main.ts', { ...FOR_PAGE, format: 'iife' }, compressed],
  ['PAGE_STYLE', 'src/cli/html/page/style.css', FOR_PAGE, compressed],
]

/** The constants, as esbuild's `define` takes them. */
export async function embeddedCode() {
  const constants = EMBEDDED.map(async ([name, entry, options, pack = String]) => {
    const { outputFiles } = await build({ ...options, entryPoints: [entry], write: false })
    return [name, JSON.stringify(pack(outputFiles[0].text))]
  })
  return Object.fromEntries(await Promise.all(constants))
}

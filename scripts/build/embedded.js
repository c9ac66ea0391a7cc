// Code that runs elsewhere, on a thread or in a page, and travels as a string: unlike a second file, that survives any bundler.
import { build } from 'esbuild'
import { bundle, LAZY_CREATE_REQUIRE } from './bundle.js'

async function thread(input) {
  const options = { input, plugins: LAZY_CREATE_REQUIRE, define: { 'import.meta.url': 'undefined' } }
  const [{ code }] = await bundle(options, { format: 'cjs' })
  // Gives the code a name in stack traces and in a debugger.
  return `${code}//# sourceURL=debugprint/${input.replace(/ts$/, 'js')}\n`
}

async function script(input) {
  const [{ code }] = await bundle({ input }, { format: 'iife' })
  return code
}

async function style(entry) {
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false, logLevel: 'warning' })
  return outputFiles[0].text
}

/** The constant that the source declares, what makes its text, and of which file. */
const EMBEDDED = [
  ['THREAD_SOURCE', thread, 'src/sink/thread/main.ts'],
  ['RELAY_THREAD_SOURCE', thread, 'src/sink/thread/relay-main.ts'],
  ['ATTACH_THREAD_SOURCE', thread, 'src/node/attach/thread/main.ts'],
  ['PAGE_SCRIPT', script, 'src/cli/html/page/main.ts'],
  ['PAGE_STYLE', style, 'src/cli/html/page/style.css'],
]

/** A template keeps the code's lines, so that it can be read where it stands. */
const asTemplate = (text) => `\`${text.replace(/[\\`]|\$\{/g, '\\$&')}\``

/** For each constant, the code of a module that exports it. */
export async function embeddedCode() {
  const modules = EMBEDDED.map(async ([name, make, entry]) => [
    name,
    `export const ${name} = ${asTemplate(await make(entry))}`,
  ])
  return Object.fromEntries(await Promise.all(modules))
}

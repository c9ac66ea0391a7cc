// What a page pays for the library, as its bundler builds and minifies it.
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import { build } from 'vite'
import { describe, expect, test } from 'vitest'
import { folder } from '../support/child.js'

const KB = 1024

async function viteOutput(source, more) {
  const root = folder({ 'app.js': source })
  const options = { write: false, rollupOptions: { input: join(root, 'app.js') }, ...more }
  const define = { 'process.env.NODE_ENV': '"production"' }
  return (await build({ root, configFile: false, logLevel: 'error', define, build: options })).output[0]
}

const BUNDLERS = {
  Vite: async (source) => (await viteOutput(source)).code,
  esbuild(source) {
    const entryPoints = [join(folder({ 'app.js': source }), 'app.js')]
    return buildSync({ entryPoints, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text
  },
}

function consoleOf(code) {
  const seen = []
  runInNewContext(code, { console: { log: (line) => seen.push(line) } })
  return seen
}

const MAIN = `import createDebug from 'debugprint'; globalThis.main = createDebug;`
const COMPAT = `import compat from 'debugprint/compat'; globalThis.compat = compat;`
const IN_DEVELOPMENT = `if (process.env.NODE_ENV !== 'production')`

describe.each(Object.entries(BUNDLERS))('with %s', (name, bundle) => {
  test.each([
    ['the main entry', 36, MAIN],
    ['the main entry and compat', 40, MAIN + COMPAT],
  ])('%s takes at most %d KB gzipped, and nothing of Node', async (_what, ceiling, source) => {
    const code = await bundle(source)
    expect(code).not.toMatch(/\bimport\b|\brequire\(|\bBuffer\.|worker_threads/)
    expect(gzipSync(code).length).toBeLessThanOrEqual(ceiling * KB)
  })

  test('both entries in both formats bring the library once', async () => {
    const code = await bundle(`${MAIN + COMPAT} const required = require('debugprint')
      console.log(required === createDebug && required.createDebug === required && require('debugprint/compat') === compat)`)
    expect([code.match(/debugprint\.v1/g).length, consoleOf(code)]).toEqual([1, [true]])
  })

  test('the renderers of debugprint/transport work', async () => {
    const code = await bundle(`import { renderPlain } from 'debugprint/transport'
      console.log(renderPlain({ time: 0, diff: 0, namespace: 'app', caption: 'cart', value: { total: 90 } }))`)
    expect(consoleOf(code)).toEqual(['1970-01-01T00:00:00.000Z app « cart » { total: 90 }'])
  })

  test.each(['debugprint', 'debugprint/lite'])('nothing of %s stays if only development logs', async (entry) => {
    // esbuild does not read the mark on a function of another file.
    const mark = name === 'esbuild' ? '/* @__PURE__ */' : ''
    const code = await bundle(`import createDebug from '${entry}'; const debug = ${mark} createDebug('app')
      ${IN_DEVELOPMENT} { debug('a'); createDebug('other')('b') } console.log(1)`)
    expect(code.trim()).toBe('console.log(1);')
  })
})

test("a page's source map has the library on its ignore list, so that the console names the caller's line", async () => {
  const { map } = await viteOutput(MAIN, { sourcemap: true })
  const { sources, ignoreList, x_google_ignoreList } = JSON.parse(map.toString())
  const ignored = ignoreList ?? x_google_ignoreList
  expect(sources.filter((_, at) => !ignored.includes(at))).toEqual([expect.stringMatching(/app\.js$/)])
})

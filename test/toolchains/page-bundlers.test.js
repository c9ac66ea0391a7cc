// Bundlers that do not read `exports` in package.json. Their bundles run in Chromium.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { launchChromium } from '../browser/chromium.js'
import { node } from '../support/child.js'
import { TOOLS } from './install-tools.js'
import { installProject, tool } from './projects.js'

const CALLS = `createDebug.configure({ filter: '*', transports: ['ndjson'] })
  createDebug('app')(new Set([1])); compat('old')('%d', 2); lite('lib')('three')`
const ENTRIES = { createDebug: 'debugprint', compat: 'debugprint/compat', lite: 'debugprint/lite' }
const withHead = (line) => Object.entries(ENTRIES).map(line).join('\n') + `\n${CALLS}`
const COMMON_JS = withHead(([name, from]) => `const ${name} = require('${from}')`)
const MODULE = withHead(([name, from]) => `import ${name} from '${from}'`)

/** For each bundler: its entry, and a program that leaves out/bundle.js. */
const BUNDLERS = {
  Browserify: [
    COMMON_JS,
    `require(${JSON.stringify(tool('browserify'))})('./app.js').bundle().pipe(require('fs').createWriteStream('out/bundle.js'))`,
  ],
  Parcel: [
    `${MODULE}; require('debugprint')`,
    `new (require(${JSON.stringify(tool('@parcel/core'))}).Parcel)({
      entries: 'app.js', defaultConfig: ${JSON.stringify(tool('@parcel/config-default/index.json'))}, mode: 'production', shouldAutoInstall: false,
      targets: { page: { context: 'browser', distDir: 'out', distEntry: 'bundle.js', optimize: false, sourceMap: false } },
    }).run()`,
  ],
  'Metro, with exports off': [
    MODULE,
    `const Metro = require(${JSON.stringify(tool('metro'))}), tools = ${JSON.stringify(join(TOOLS, 'node_modules'))}
    Metro.loadConfig({ cwd: __dirname }, {
      projectRoot: __dirname, watchFolders: [tools + '/metro-runtime'], maxWorkers: 1, cacheStores: [], reporter: { update() {} },
      resolver: { unstable_enablePackageExports: false, useWatchman: false, nodeModulesPaths: [tools] },
      transformer: { getTransformOptions: () => ({ transform: { experimentalImportSupport: true } }) },
    }).then((config) => Metro.runBuild(config, { entry: 'app.js', out: 'out/bundle.js', minify: false, platform: 'web' }))`,
  ],
}

let browser
beforeAll(async () => {
  browser = await launchChromium()
})
afterAll(() => browser?.close())

describe.each(Object.entries(BUNDLERS))('%s', (_name, [source, build]) => {
  test('takes the build for browsers, once', async () => {
    const files = { 'app.js': source, 'build.cjs': build, 'out/.keep': '' }
    const { cwd } = await installProject('npm', { dependencies: { debugprint: '*' } }, files)
    const built = await node(['build.cjs'], { cwd, env: { DEBUG: '', PARCEL_WORKERS: '0' } })
    expect(built.code, built.stderr + built.stdout).toBe(0)
    const bundle = readFileSync(join(cwd, 'out/bundle.js'), 'utf8')
    expect([bundle.match(/debugprint\.v1/g).length, bundle.includes('worker_threads')]).toEqual([1, false])

    const page = await browser.newPage()
    const seen = []
    page.on('console', (message) => seen.push(message.text()))
    page.on('pageerror', (error) => seen.push(error.message))
    await page.addScriptTag({ content: bundle })
    await page.close()
    expect(seen).toEqual(['"$js":"Set"', '"msg":"2"', '"msg":"three"'].map((part) => expect.stringContaining(part)))
  })
})

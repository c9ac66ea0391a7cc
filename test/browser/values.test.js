// The objects of a page keep their state in getters of the browser's own.
import { buildSync } from 'esbuild'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { home } from '../support/child.js'
import { launchChromium } from './chromium.js'

const PROGRAM = `import { configure, createDebug, readHistory } from 'debugprint'
  configure({ history: '*' })
  globalThis.recordOf = (value) => (createDebug('page').value(value), readHistory().at(-1))`

let browser
let page

beforeAll(async () => {
  const { outputFiles } = buildSync({ stdin: { contents: PROGRAM, resolveDir: home }, bundle: true, write: false })
  browser = await launchChromium()
  page = await browser.newPage()
  await page.addScriptTag({ content: outputFiles[0].text })
})

afterAll(() => browser?.close())

test.each([
  [
    'ErrorEvent',
    `new ErrorEvent('error', { message: 'gone', lineno: 7, error: new RangeError('why') })`,
    { type: 'error', message: 'gone', lineno: 7, error: { name: 'RangeError', message: 'why' } },
  ],
  [
    'CloseEvent',
    `new CloseEvent('close', { code: 4000, reason: 'bye' })`,
    { type: 'close', code: 4000, reason: 'bye' },
  ],
  ['File', `new File(['abc'], 'a.txt', { type: 'text/plain' })`, { name: 'a.txt', size: 3, type: 'text/plain' }],
])('a %s shows what it carries', async (name, code, fields) => {
  const { value } = await page.evaluate(`recordOf(${code})`)
  expect(value).toMatchObject({ name, fields })
})

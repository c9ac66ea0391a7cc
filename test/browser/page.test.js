import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { selectColor } from 'debugprint'
import { build, preview } from 'vite'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { folder, until } from '../support/child.js'
import { launchChromium } from './chromium.js'

const SHOP = `import { configure, createDebug, dump, readHistory, withContext } from 'debugprint'; import lite from 'debugprint/lite'
  configure({ history: '*', redact: ['card'] }); lite('lib')('loaded'); globalThis.dump = dump
  const report = (error) => fetch('/errors', { method: 'POST', body: JSON.stringify({ error: String(error), records: readHistory() }) })
  addEventListener('error', (event) => report(event.error))
  addEventListener('unhandledrejection', (event) => report(event.reason))
  const debug = createDebug('shop:cart'), cart = { total: 90, card: '4242' }
  function pay(why) { withContext({ order: 7 }, () => debug(cart, 'cart')); cart.total = 0; throw new Error(why) }
  document.querySelector('#throw').onclick = () => pay('thrown')
  document.querySelector('#reject').onclick = async () => pay('rejected')`

let browser
let server

beforeAll(async () => {
  const root = folder({
    'compat.html': `<link rel="icon" href="data:,"><script type="module">import debug from 'debugprint/compat'; debug('shop:old')('%j %o', [1], { a: 1 }, 'more')</script>`,
    'lite.html': `<link rel="icon" href="data:,"><script type="module">import lite from 'debugprint/lite'; lite('other')('off'); lite('shop:lib')('%j and %o', [1], { a: 1 })</script>`,
    'shop.html': `<link rel="icon" href="data:,"><button id="throw">a</button><button id="reject">b</button><script type="module">${SHOP}</script>`,
  })
  cpSync('examples/browser', root, { recursive: true })
  const input = ['index.html', 'compat.html', 'lite.html', 'shop.html'].map((page) => join(root, page))
  const config = {
    root,
    configFile: false,
    logLevel: 'error',
    build: { rollupOptions: { input } },
    preview: { host: '127.0.0.1', port: 0 },
  }
  await build(config)
  server = await preview(config)
  browser = await launchChromium()
})

afterAll(async () => {
  await browser?.close()
  await server?.close()
})

/** Opens a page after running `prepare` in it. `seen` has its console messages. */
async function visit(prepare, path = '', onError = (error) => expect.fail(error.message)) {
  const context = await browser.newContext()
  onTestFinished(() => context.close())
  const page = await context.newPage()
  const seen = []
  page.on('console', (message) => seen.push(message))
  page.on('pageerror', onError)
  await page.addInitScript(prepare)
  await page.goto(server.resolvedUrls.local[0] + path)
  return { page, seen }
}
const argumentsOf = (message) => Promise.all(message.args().map((argument) => argument.jsonValue()))
const ON = `localStorage.debug = 'shop:*'`

test('it is silent without localStorage.debug', async () => {
  const { page, seen } = await visit('')
  expect([await page.evaluate('createDebug("shop").enabled'), seen]).toEqual([false, []])
})

test("it logs at the default level, in the terminal's colour, also from a worker", async () => {
  const { seen } = await visit(ON)
  await until(() => seen.length === 4)
  const rgb = [36, 6, 1].map(
    (step) => [0, 95, 135, 175, 215, 255][Math.floor((selectColor('shop:cart') - 16) / step) % 6],
  )
  const ink = `color: rgb(${rgb})`
  expect(await argumentsOf(seen[0])).toEqual([
    '%cshop:cart %c3 items for Ada%c +0ms',
    `${ink}; font-weight: bold`,
    '',
    ink,
  ])
  expect(seen.map((message) => message.type())).toEqual(['log', 'log', 'log', 'log'])
  expect(seen[3].text()).toContain('shop:worker %cready')
})

test('objects and DOM nodes are live, behind their captions', async () => {
  const { seen } = await visit(ON)
  await until(() => seen.length >= 3)
  expect(seen[1].text()).toContain('« after discount » %o')
  expect(await seen[1].args()[3].evaluate((cart) => cart.coupons.has('XMAS'))).toBe(true)
  expect(await seen[2].args()[3].evaluate((list) => list === document.querySelector('#cart'))).toBe(true)
})

test('data is no format, and secrets are not handed to the console', async () => {
  const { page, seen } = await visit('')
  await page.evaluate(
    `const d = createDebug('a', { enable: true }); d('%s', '%c%o'); createDebug.redact = ['password']; d({ password: 'hunter2' })`,
  )
  expect((await argumentsOf(seen[0]))[0]).toContain('%%c%%o')
  expect(JSON.stringify(await argumentsOf(seen[1]))).toMatch(/^(?!.*hunter2).*password.*redacted/)
})

test('a function transport gets records, with tags, XML and context', async () => {
  const { page } = await visit(ON)
  const all = await page.evaluate(`const all = []; const d = createDebug('shop:x')
    createDebug.configure({ transports: [(record) => all.push(record)] })
    createDebug.withContext({ id: 1 }, () => d({ map: new Map([['k', 7n]]), list: document.querySelector('#cart') }, 'c')); d('got', [1]); all`)
  expect(all).toMatchObject([
    {
      namespace: 'shop:x',
      caption: 'c',
      context: { id: 1 },
      value: {
        map: { entries: [['k', { $js: 'bigint', value: '7' }]] },
        list: { $js: 'xml', text: '<ul id="cart">\n  <li>Tea</li>\n</ul>' },
      },
    },
    { msg: 'got [ 1 ]', args: [[1]] },
  ])
})

test('enable lasts across a reload', async () => {
  const { page, seen } = await visit('')
  await page.evaluate(`createDebug.enable('shop:cart')`)
  await page.reload()
  await until(() => seen.length === 3)
  expect(await page.evaluate('localStorage.debug')).toBe('shop:cart')
})

test('a localStorage that throws does no harm', async () => {
  const { page, seen } = await visit(
    `Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied') } })`,
  )
  await page.evaluate(`createDebug.enable('a'); createDebug('a')('printed')`)
  expect(seen.map((message) => message.text())).toEqual([expect.stringContaining('printed')])
})

test('DEBUG is read where there is a process, as in an Electron renderer', async () => {
  const { seen } = await visit(`window.process = { type: 'renderer', env: { DEBUG: 'shop:cart' } }`)
  await until(() => seen.length === 3)
  expect(seen[0].text()).toContain('3 items for Ada')
})

test('DEBUG_REDACT applies there too, and a variable that does not gets one notice', async () => {
  const { page, seen } = await visit(`window.process = { env: { DEBUG_REDACT: 'password', DEBUG_DEPTH: '1' } }`)
  await page.evaluate(`for (const name of 'ab') createDebug(name, { enable: true })({ password: 'hunter2' })`)
  expect(seen.map((message) => message.text())).toEqual([
    'debugprint: DEBUG_DEPTH is ignored by the build for pages',
    expect.stringContaining('{ password: [redacted] }'),
    expect.stringContaining('{ password: [redacted] }'),
  ])
})

test("compat gives the console npm debug's arguments", async () => {
  const { seen } = await visit(ON, 'compat.html')
  await until(() => seen.length === 1)
  const ink = expect.stringMatching(/^color: rgb/)
  expect(await argumentsOf(seen[0])).toEqual([
    '%cshop:old %c[1] %o%c +0ms',
    ink,
    'color: inherit',
    { a: 1 },
    ink,
    'more',
  ])
})

test('each option that a page cannot honour gets one notice', async () => {
  const { page, seen } = await visit('')
  await page.evaluate(`const options = { attach: true, caller: true, fd: 3, lines: 5, oneLine: true, showContext: 'tag' }
    createDebug.configure({ sync: true, history: '*', fd: 'stdout' }); console.log('honoured')
    createDebug.configure(options); createDebug('a'); createDebug.configure(options); console.log('end')`)
  await until(() => seen.at(-1)?.text() === 'end')
  const notices = ['attach', 'caller', 'fd', 'lines', 'oneLine', 'showContext'].map((name) =>
    expect.stringContaining(`debugprint: the option ${name} is ignored`),
  )
  expect(seen.map((message) => message.text())).toEqual(['honoured', ...notices, 'end'])
})

test('lite prints by itself, and follows localStorage.debug', async () => {
  const { seen } = await visit(ON, 'lite.html')
  await until(() => seen.length === 1)
  const [format, , ...rest] = await argumentsOf(seen[0])
  expect([format, ...rest]).toEqual(['%c%s%c %s and %o', 'shop:lib', '', '[1]', { a: 1 }, '+0ms'])
})

describe('the history of an app', () => {
  /** Clicks a button whose handler fails. Resolves with the report that the page then sends. */
  async function reportAfter(button) {
    const { page, seen } = await visit('', 'shop.html', () => {})
    await page.route('**/errors', (route) => route.fulfill({ status: 204 }))
    const [request] = await Promise.all([page.waitForRequest('**/errors'), page.click(button)])
    return { page, seen, report: request.postDataJSON() }
  }

  test.each([
    ['an uncaught error', '#throw', 'Error: thrown'],
    ['a rejection', '#reject', 'Error: rejected'],
  ])('goes into the report of %s, as it was and redacted, while the console stays empty', async (_what, id, error) => {
    const { report, seen } = await reportAfter(id)
    expect(report).toMatchObject({
      error,
      records: [
        { namespace: 'lib', msg: 'loaded' },
        { caption: 'cart', value: { total: 90, card: { $js: 'redacted' } }, context: { order: 7 } },
      ],
    })
    expect(seen).toEqual([])
  })

  test('is dumped to the console once, by its context', async () => {
    const { page, seen } = await reportAfter('#throw')
    expect(await page.evaluate('[dump({ order: 7 }), dump({ order: 7 })]')).toEqual([1, 0])
    await until(() => seen.some((message) => message.text().includes('total')))
    expect(seen.map((message) => message.text()).filter((text) => text.includes('↺'))).toEqual([
      expect.stringContaining('↺ « cart » { total: 90, card: [redacted] }'),
    ])
  })
})

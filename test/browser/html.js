// What the tests of the page share: logs, and pages of them in each browser.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest'
import { folder, shell } from '../support/child.js'
import { BROWSERS } from './browsers.js'

export const START = Date.parse('2025-12-21T12:00:00Z')
export const CONVERT = '$NODE $CLI --format html debug.log'
export const WINDOW = { width: 1200, height: 700 }
export const poll = (read) => expect.poll(read, { timeout: 20_000 })

export const record = (ms, namespace, fields) =>
  JSON.stringify({ level: 20, time: START + ms, pid: 1, hostname: 'web', namespace, diff: 0, ...fields })

/** The two records of a span. */
export const span = (id, name, from, duration, fields) => [
  record(from, 'http', { ...fields, msg: `▸ ${name}`, span: { id, name } }),
  record(Math.floor(from + duration), 'http', { ...fields, msg: `◂ ${name}`, span: { id, name }, duration }),
]

export const logFolder = (lines) => folder({ 'debug.log': lines.map((line) => `${line}\n`).join('') })

/** Makes a page of the folder's debug.log, and returns its path. */
export async function convert(cwd, flags = '') {
  const run = await shell(`${CONVERT} ${flags} >debug.html`, { cwd })
  expect([run.stderr, run.code]).toEqual(['', 0])
  return join(cwd, 'debug.html')
}

/** Defines the same tests for each browser. `colorScheme` is the theme of the system that they run on. */
export function inEachBrowser(define, colorScheme = 'light') {
  describe.each(Object.keys(BROWSERS))('in %s', { timeout: 120_000 }, (name) => {
    let browser
    beforeAll(async () => {
      browser = await BROWSERS[name](colorScheme)
    })
    afterAll(() => browser?.close())

    /** Opens an address. The test fails if the page throws or logs an error. */
    async function visit(address, viewport = WINDOW) {
      const context = await browser.newContext({ viewport, colorScheme })
      const page = await context.newPage()
      const problems = []
      page.on('pageerror', (error) => problems.push(error.message))
      page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
      onTestFinished(async () => {
        await context.close()
        expect(problems).toEqual([])
      })
      await page.goto(address)
      await page.waitForSelector('header')
      return Object.assign(page, { problems })
    }
    const openFolder = async (cwd, { flags, viewport } = {}) =>
      visit(pathToFileURL(await convert(cwd, flags)).href, viewport)
    define({ name, visit, openFolder, open: (lines, options) => openFolder(logFolder(lines), options) })
  })
}

export const texts = (page) => page.locator('.body > .line:first-child').allTextContents()
export const cursorText = (page) => page.locator('.current .line').first().textContent()
export const scrollTop = (page) => page.getByRole('tree').evaluate((list) => list.scrollTop)
/** Playwright's own `goBack` waits for a load, which Firefox does not report within one page. */
export const goBack = (page) => page.evaluate(() => history.back())

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key)
}

/** Whether an element starts within the list's window. */
export const isInList = (locator) =>
  locator.evaluate((target) => {
    const [{ top }, list] = [target, target.closest('.list')].map((element) => element.getBoundingClientRect())
    return top >= list.top - 1 && top < list.bottom
  })

/** The colour of the timeline at a share of its width, and a height. */
export const pixel = (page, share, y) =>
  page
    .locator('canvas')
    .evaluate((canvas, at) => [...canvas.getContext('2d').getImageData(canvas.width * at.share, at.y, 1, 1).data], {
      share,
      y,
    })
export const FIRST_BAR_Y = 56

/** Runs the Express shop of the manual's picture, and returns the folder with its log. */
export async function runShop() {
  const cwd = folder({ 'shop.mjs': readFileSync('scripts/screenshot/shop.js') })
  const run = await shell(`DEBUG='*' DEBUG_TRANSPORT=ndjson $NODE --import debugprint/register shop.mjs >debug.log`, {
    cwd,
  })
  expect([run.stderr, run.code]).toEqual(['', 0])
  return cwd
}

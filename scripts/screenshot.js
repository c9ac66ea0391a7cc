// Runs screenshot/shop.js, opens its log as a page in Chromium, and saves the two pictures of docs/html.md.
// It uses the files in dist/, so build first.
import { execFileSync } from 'node:child_process'
import { hostname } from 'node:os'
import { launchChromium } from '../test/browser/chromium.js'

const node = (args, options) => execFileSync(process.execPath, args, { encoding: 'utf8', ...options })

const log = node(['scripts/screenshot/shop.js'], {
  env: { DEBUG: 'shop:*', DEBUG_TRANSPORT: 'ndjson' },
})
// The picture names no folder and no host of the machine that made it.
const input = log
  .replaceAll(`${process.cwd()}/scripts/screenshot`, '/srv')
  .replaceAll(process.cwd(), '/srv')
  .replaceAll(`"hostname":"${hostname()}"`, '"hostname":"web-1"')
const html = node(['dist/cli.js', '--format', 'html'], { input }).replace('<title>stdin', '<title>debug.log')

// Grey edges on letters look right on any screen, and compress better than coloured ones.
const browser = await launchChromium('--disable-lcd-text')
const page = await browser.newPage({ viewport: { width: 1200, height: 860 } })
await page.setContent(html)
await page.getByRole('tree').press('e')
await page.getByRole('tree').press('Enter')
await page.screenshot({ path: 'docs/html.png' })
await page.locator('.slowest .span').first().click()
await page.setViewportSize({ width: 1200, height: 760 })
await page.mouse.move(0, 0)
await page.screenshot({ path: 'docs/html-request.png' })
await browser.close()

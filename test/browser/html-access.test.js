// The page in both themes, checked with axe-core.
import axe from 'axe-core'
import { describe, expect, test } from 'vitest'
import { PALETTE, pickColor } from '../../src/render/colors.ts'
import { inEachBrowser, pixel, poll, press, record, runShop, span } from './html.js'

const BACKGROUNDS = { light: [255, 255, 255], dark: [20, 22, 27] }

async function violationsOf(page) {
  await page.evaluate(axe.source)
  const { violations, passes } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }))
  expect(passes.length).toBeGreaterThan(10)
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html, any }) => `${id}: ${html} ${any[0]?.message ?? ''}`))
}

/** A namespace for each colour of the palette. */
const NAMESPACES = PALETTE.map((color) => {
  for (let n = 0; ; n++) if (pickColor(`n${n}`, PALETTE) === color) return `n${n}`
})

describe.each(['light', 'dark'])('on a %s system', (colorScheme) => {
  inEachBrowser(({ name, open, openFolder }) => {
    test('the page and its timeline have that theme', async () => {
      const page = await open(span(1, 'GET', 0, 10))
      const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor)
      expect(background).toBe(`rgb(${BACKGROUNDS[colorScheme].join(', ')})`)
      await poll(() => pixel(page, 0.001, 40)).toEqual([...BACKGROUNDS[colorScheme], 255])
      // Firefox's theme is fixed at its start: see browsers.js.
      if (name === 'Firefox') return
      const other = colorScheme === 'light' ? 'dark' : 'light'
      await page.emulateMedia({ colorScheme: other })
      await poll(() => pixel(page, 0.001, 40)).toEqual([...BACKGROUNDS[other], 255])
    })

    test("axe-core finds nothing in an Express app's log, in each state of the page", async () => {
      const page = await openFolder(await runShop())
      await press(page, 'e', 'Enter')
      expect(await violationsOf(page), 'an open error').toEqual([])
      await press(page, 's', 'Enter', '/', 'c', 'a', 'r')
      expect(await violationsOf(page), 'a search within a request').toEqual([])
      await press(page, 'x')
      expect(await violationsOf(page), 'no match').toEqual([])
      await press(page, 'Escape', 'Enter', '?')
      expect(await page.getByRole('dialog').isVisible()).toBe(true)
      expect(await violationsOf(page), 'the keys').toEqual([])
    })

    test('nor with each colour on a marked row, in a narrow window', async () => {
      const lines = NAMESPACES.map((namespace, at) => record(at, namespace, { msg: 'lost', dropped: 1, history: true }))
      const page = await open([...lines, span(1, 'stuck', 40, 0)[0], 'a line'], {
        viewport: { width: 600, height: 2600 },
      })
      await press(page, 'End', 'ArrowUp')
      expect(await violationsOf(page)).toEqual([])
    })
  }, colorScheme)
})

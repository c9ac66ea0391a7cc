// Finding a slow request on the page.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  cursorText,
  FIRST_BAR_Y,
  goBack,
  inEachBrowser,
  poll,
  press,
  record,
  runShop,
  START,
  span,
  texts,
} from './html.js'

const slowest = (page, part) => page.locator(`.slowest .${part}`).allTextContents()
const lefts = (locator) => locator.evaluateAll((all) => all.map((element) => element.getBoundingClientRect().left))

async function clickTimeline(page, share, y) {
  const box = await page.locator('canvas').boundingBox()
  await page.mouse.click(box.x + box.width * share, box.y + y)
}

inEachBrowser(({ open, openFolder, visit }) => {
  test('of 50 requests at once, one click on the slowest shows it alone, with its spans nested', async () => {
    const cwd = await runShop()
    const records = readFileSync(join(cwd, 'debug.log'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
    const ends = records.filter(({ duration }) => duration !== undefined).sort((a, b) => b.duration - a.duration)
    const served = records.filter(({ namespace, span }) => namespace === 'shop:http' && span)
    expect(served.findIndex(({ duration }) => duration !== undefined)).toBe(50)

    const page = await openFolder(cwd, { viewport: { width: 1200, height: 1000 } })
    const durations = (await slowest(page, 'duration')).map((text) => Number(text.replace(/,|ms/g, '')))
    expect(durations).toEqual(ends.slice(0, 100).map(({ duration }) => duration))

    await page.locator('.slowest').getByText('POST /checkout/37').click()
    const { requestId } = ends.find(({ span }) => span.name === 'POST /checkout/37').context
    const own = records.filter((line) => (line.context ?? line).requestId === requestId)
    expect(await page.locator('.row').count()).toBe(own.length)
    expect(await page.locator('.waterfall .caption').textContent()).toContain(requestId)
    const names = page.locator('.waterfall .name bdi')
    const indents = await lefts(names)
    const depths = [...new Set(indents)].sort((a, b) => a - b)
    expect((await names.allTextContents()).map((name, at) => '  '.repeat(depths.indexOf(indents[at])) + name)).toEqual([
      'POST /checkout/37',
      '  wait for the pool',
      '  load cart',
      '    select users',
      '    select items',
      '    select coupons',
      '  charge card',
    ])
    const [outer, inner] = await lefts(page.locator('.line', { hasText: /^▸ (POST|select items)/ }))
    expect(inner).toBeGreaterThan(outer)
    await page.locator('.waterfall .span', { hasText: 'charge card' }).click()
    expect(await cursorText(page)).toBe('▸ charge card')

    await press(page, 'Escape', 'e', 'Enter')
    await page.getByRole('button', { name: 'Show its request' }).click()
    expect(await page.locator('.row.failed').textContent()).toContain('the card was declined')
    expect(await page.locator('.waterfall .span:has(.dot) .name').allTextContents()).toEqual(['charge card'])
  })

  test('the list follows the selection, stays while a request is shown, and works by keyboard', async () => {
    const page = await open([
      ...span(1, 'early', 0, 90.125, { context: { requestId: 'a' } }),
      ...span(2, 'long', 100, 1200.5, { context: { requestId: 'b' } }),
      ...span(3, 'short', 400, 0.25, { context: { requestId: 'c' } }),
      span(4, 'stuck', 450, 0)[0],
    ])
    expect(await slowest(page, 'duration')).toEqual(['1,200.500ms', '90.125ms', '0.250ms'])
    const ranged = await visit(`${page.url().split('#')[0]}#from=${START + 300}&to=${START + 500}`)
    expect(await slowest(ranged, 'name')).toEqual(['long', 'short'])
    await press(ranged, 's', 'Enter')
    expect(await texts(ranged)).toEqual(['▸ long', '◂ long'])
    await press(ranged, 'ArrowDown', 'Enter')
    expect([await texts(ranged), await slowest(ranged, 'name')]).toEqual([
      ['▸ short', '◂ short'],
      ['long', 'short'],
    ])

    const again = await visit(ranged.url())
    expect(await texts(again)).toEqual(['▸ short', '◂ short'])
    await again.getByRole('button', { name: 'Back' }).click()
    expect(await texts(again)).toEqual(['▸ short', '◂ short', '▸ stuck'])
    await again.getByRole('button', { name: '1 never ended' }).click()
    expect(await slowest(again, 'name')).toEqual(['stuck'])
    await goBack(ranged)
    await poll(() => texts(ranged)).toEqual(['▸ long', '◂ long'])
  })

  test("a span that never ends does not stretch its request's time", async () => {
    const context = { requestId: 'a' }
    const page = await open([
      ...span(1, 'GET', 0, 80, { context }),
      span(2, 'stream', 40, 0, { context })[0],
      record(9e6, 'db', { msg: 'much later' }),
    ])
    await press(page, 's', 'Enter')
    expect(await page.locator('.waterfall .caption').textContent()).toContain('2 spans in 80ms')
    expect(await page.locator('.track .bar').evaluateAll((bars) => bars.map(({ style }) => style.width))).toEqual([
      '100%',
      '50%',
    ])
  })

  test('spans that find no room in their lane can be reached, on the timeline and in the list', async () => {
    const page = await open(Array.from({ length: 130 }, (_, id) => span(id, `job ${id}`, id, 1000 - 2 * id)).flat())
    // Eight thin bars, and below them the band with the others. A click there finds the longest.
    await clickTimeline(page, 0.5, FIRST_BAR_Y + 8 * 5 + 4)
    expect(await cursorText(page)).toBe('▸ job 8')
    await page.getByRole('button', { name: '30 more' }).click()
    expect((await slowest(page, 'name')).slice(-2)).toEqual(['job 128', 'job 129'])
  })

  test.each([
    ['that begins before the range', 900, '◂ mine'],
    ['that has no record in the range', 600, '▸ mine'],
  ])('a click on a bar %s goes to that span', async (_case, to, text) => {
    const page = await open([
      ...span(1, 'mine', 0, 800),
      record(450, 'db', { msg: 'other' }),
      record(1000, 'db', { msg: 'last' }),
    ])
    const ranged = await visit(`${page.url().split('#')[0]}#from=${START + 400}&to=${START + to}`)
    await clickTimeline(ranged, 0.3, FIRST_BAR_Y)
    expect(await cursorText(ranged)).toBe(text)
  })
})

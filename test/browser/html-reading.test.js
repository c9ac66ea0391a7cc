// Reading on the page: tall records, long fields, narrow windows, and the reader's place.
import { expect, test } from 'vitest'
import { cursorText, inEachBrowser, isInList, poll, press, record, scrollTop, span, texts } from './html.js'

const times = (length, make) => Array.from({ length }, (_, at) => make(at))
const lines = (count, from = 0) => times(count, (n) => record(from + n, `n${n % 3}`, { msg: `line ${from + n}` }))
const stackOf = (message) => `Error: ${message}${times(80, (n) => `\n    at step${n} (/a.js:${n + 1}:1)`).join('')}`
const error = (message, more) => ({ $js: 'Error', name: 'Error', message, stack: stackOf(message), ...more })
const UUID = '3704decf-fd77-43c1-928e-90c2274cf523'

/** The text of each line in the window, with its height on the screen. */
const inWindow = (page) =>
  page.getByRole('tree').evaluate((list) => {
    const { top, bottom } = list.getBoundingClientRect()
    const boxes = [...list.querySelectorAll('.line')].map((line) => [line.textContent, line.getBoundingClientRect()])
    return boxes
      .filter(([, box]) => box.bottom > top && box.top < bottom)
      .map(([text, box]) => [text, Math.round(box.top)])
  })

/** Where each text starts on the screen, within the first element that `locator` finds. */
const leftsOf = (locator, wanted) =>
  locator.evaluate((target, wanted) => {
    const walker = document.createTreeWalker(target, NodeFilter.SHOW_TEXT)
    const nodes = []
    while (walker.nextNode()) nodes.push(walker.currentNode)
    return wanted.map((text) => {
      const node = nodes.find(({ data }) => data.includes(text))
      const range = new Range()
      range.setStart(node, node.data.indexOf(text))
      range.setEnd(node, node.data.indexOf(text) + text.length)
      return range.getBoundingClientRect().left
    })
  }, wanted)

inEachBrowser(({ name, open, visit }) => {
  test('the address keeps an open member, a text that was unfolded, and the place within the record', async () => {
    const value = error('outer', { fields: { request: { body: 'x'.repeat(12_000), tail: { id: 7 } } } })
    const page = await open([...lines(50), record(50, 'db', { value }), ...lines(5, 51)])
    await press(page, 'e', 'Enter')
    await page.getByText('request:').click()
    await page.getByText('body:').click()
    await page.getByRole('button', { name: 'more characters' }).click()
    await page.getByText('tail:').click()
    await page.getByRole('tree').evaluate((list) => list.scrollBy(0, 37))
    const seen = await inWindow(page)
    expect(seen.map(([text]) => text)).toContain('id: 7')
    await poll(async () => inWindow(await visit(page.url()))).toEqual(seen)
    expect(await cursorText(await visit(page.url()))).toBe('tail: {')
  })

  test('a record opens with what the search found in the window', async () => {
    const entries = times(80, (n) => [`key${n}`, { note: n === 58 ? 'needle' : 'hay' }])
    const page = await open([record(0, 'db', { value: { $js: 'Map', size: 80, entries } })])
    await page.getByRole('searchbox').fill('needle ')
    await page.locator('.row .line').click()
    expect(await isInList(page.locator('mark'))).toBe(true)
    const before = await scrollTop(page)
    await press(page, 'ArrowDown')
    expect(await scrollTop(page)).toBe(before)
  })

  test.each([
    ['text', { value: error('tall') }],
    ['members', { value: times(90, (n) => n) }],
  ])('the keys scroll within a record that is tall with %s', async (_case, fields) => {
    const page = await open([record(0, 'db', fields)])
    await press(page, 'ArrowDown', 'Enter')
    const tops = [0]
    for (const key of ['PageDown', 'PageDown', 'End']) {
      await press(page, key)
      expect(await scrollTop(page), key).toBeGreaterThan(tops.at(-1))
      tops.push(await scrollTop(page))
    }
    expect(await isInList(page.locator('.details'))).toBe(true)
    await press(page, 'PageUp')
    const middle = await scrollTop(page)
    expect(middle).toBeLessThan(tops.at(-1))
    await press(page, ...times(6, () => 'ArrowDown'))
    expect((await scrollTop(page)) - middle).toBeGreaterThan(0)
    expect((await scrollTop(page)) - middle).toBeLessThan(200)
    await press(page, 'Home')
    expect(await scrollTop(page)).toBe(0)
  })

  test('a long field can be read whole, and those that do not fit are counted', async () => {
    const query = times(50, (n) => `q${n}`.padEnd(5, '_')).join('')
    const context = { query, ...Object.fromEntries(times(20, (n) => [`field${n}`, n])) }
    const page = await open([record(0, 'db', { msg: 'hello', context })])
    const shown = await page.locator('.fields .field').count()
    expect(await page.locator('.fields .badge').textContent()).toBe(`+${21 - shown}`)
    await page.getByText('hello').click()
    expect(await page.locator('.details .field').count()).toBe(22)
    const whole = page.locator('.line', { hasText: query })
    expect(await whole.evaluate((line) => line.scrollWidth <= line.clientWidth)).toBe(true)
  })

  test('at 800 px the message goes before the fields, also after the window was resized', async () => {
    const msg = 'the payment provider answered 402 after three attempts'
    const page = await open([record(0, 'shop:payments', { msg, context: { requestId: UUID, userId: UUID } })])
    await page.setViewportSize({ width: 800, height: 700 })
    await poll(() => page.locator('.fields').textContent()).toBe('3704decf…+1')
    expect(await page.locator('.line').evaluate((line) => line.scrollWidth <= line.clientWidth)).toBe(true)
  })

  test('switching a namespace off and on keeps the place', async () => {
    const page = await open(lines(3000))
    await page.getByRole('tree').evaluate((list) => list.scrollTo(0, 1500 * 22))
    await poll(async () => (await inWindow(page))[0]?.[0]).toBe('line 1500')
    const [first, second] = await inWindow(page)
    await page.getByRole('checkbox', { name: 'n1' }).click()
    expect((await inWindow(page))[0]).toEqual(first)
    await page.getByRole('checkbox', { name: 'n1' }).click()
    await page.getByRole('checkbox', { name: 'n0' }).click()
    expect(await inWindow(page)).toContainEqual(second)
  })

  test('a double click selects a word, and leaves the record open', async () => {
    const page = await open([record(0, 'db', { caption: 'basket', value: { user: 'Ada' } })])
    await press(page, 'ArrowDown', 'Enter')
    const [left] = await leftsOf(page.locator('.row'), ['basket'])
    const { y } = await page.locator('.row').boundingBox()
    if (name === 'Chromium') {
      await page.mouse.dblclick(left + 10, y + 10)
      expect(await page.evaluate(() => `${getSelection()}`.trim())).toBe('basket')
    } else {
      // Over BiDi, Playwright's double click arrives as two single clicks, so its events are made here.
      await page.getByText('basket').evaluate((word, clientY) => {
        for (const detail of [1, 2]) {
          for (const type of ['mousedown', 'click'])
            word.dispatchEvent(new MouseEvent(type, { bubbles: true, detail, clientY }))
        }
      }, y + 10)
    }
    // A single click closes after 400 ms. This timer is set later, and so runs later.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 400)))
    expect(await page.locator('.row').getAttribute('aria-expanded')).toBe('true')
  })

  test('right-to-left captions, names, keys and fields stay in their places', async () => {
    const [first, last] = span(1, 'טעינה', 1, 12)
    const page = await open([
      record(0, 'db', { caption: 'עגלה', msg: '42 items', context: { שם: 77 } }),
      first,
      last.replace('◂ טעינה', '◂ טעינה 12.0ms'),
      record(20, 'db', { value: { מפתח: { مفتاح: 1 } } }),
    ])
    const rows = page.locator('.row')
    for (const [row, order] of [
      [0, ['«', 'עגלה', '»', '42', 'שם', '77']],
      [2, ['◂', 'טעינה', '12.0']],
      [3, ['מפתח', 'مفتاح']],
    ]) {
      const lefts = await leftsOf(rows.nth(row), order)
      expect(lefts, order.join(' ')).toEqual(lefts.toSorted((a, b) => a - b))
    }
  })

  test('a search finds a Windows path, and marks it', async () => {
    const page = await open([record(0, 'db', { value: 'C:\\Users\\ada' }), ...lines(3, 1)])
    await page.getByRole('searchbox').fill('C:\\Users\\ada')
    expect(await texts(page)).toEqual(["'C:\\\\Users\\\\ada'"])
    expect(await page.locator('mark').textContent()).toBe('C:\\\\Users\\\\ada')
  })
})

// The page that `debugprint --format html` writes: its controls, its address, its safety and its size.
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { describe, expect, onTestFinished, test } from 'vitest'
import { onTerminal, shell } from '../support/child.js'
import {
  CONVERT,
  convert,
  cursorText,
  FIRST_BAR_Y,
  goBack,
  inEachBrowser,
  logFolder,
  pixel,
  poll,
  press,
  record,
  texts,
} from './html.js'

const ERROR = { $js: 'Error', name: 'Error', message: 'declined', stack: 'Error: declined\n    at pay (/a.js:1:2)' }
const [R1, R2] = [{ context: { requestId: 'r1' } }, { context: { requestId: 'r2' } }]
const SHOP = [
  record(0, 'http', { ...R1, msg: '▸ GET', span: { id: 1, name: 'GET' } }),
  record(200, 'db', { ...R1, caption: 'cart', value: { user: { name: 'Ada' }, total: 90 }, caller: 'db.js:3:1' }),
  record(400, 'http', { ...R1, msg: '◂ GET 400ms', span: { id: 1, name: 'GET' }, duration: 400 }),
  record(600, 'db', { ...R2, msg: 'got [ 1 ] rows', args: [[1]], argsAt: [[4, 9, 'o']] }),
  'a plain line',
  record(1000, 'pay', { ...R2, value: ERROR }),
]
const SHOWN = [
  '▸ GET',
  "« cart » { user: { name: 'Ada' }, total: 90 }",
  '◂ GET 400ms',
  'got [ 1 ] rows',
  'a plain line',
  'Error: declined',
]
const shown = (...places) => places.map((place) => SHOWN[place])

inEachBrowser(({ open, visit }) => {
  describe('with the mouse', () => {
    test('values open and close', async () => {
      const page = await open(SHOP)
      expect(await texts(page)).toEqual(SHOWN)
      await page.getByText('« cart »').click()
      await page.getByText('user:').click()
      const lines = page.locator('.row').nth(1).locator('.line')
      expect(await lines.allTextContents()).toEqual(['« cart » {', 'user: {', "name: 'Ada'", '}', 'total: 90', '}'])
      expect(await page.locator('.details').textContent()).toContain('db.js:3:1')
      await page.getByText('« cart »').click()
      await poll(() => texts(page)).toEqual(SHOWN)
    })

    test('namespaces toggle, a field shows its request, and Back undoes each', async () => {
      const page = await open(SHOP)
      await page.getByRole('checkbox', { name: 'http' }).click()
      expect(await texts(page)).toEqual(shown(1, 3, 4, 5))
      await page.getByRole('button', { name: 'requestId r2' }).first().click()
      expect(await texts(page)).toEqual(shown(3, 5))
      await page.getByRole('button', { name: '1 error' }).click()
      expect(await texts(page)).toEqual(shown(5))
      for (const places of [[3, 5], [1, 3, 4, 5], [...SHOWN.keys()]]) {
        await goBack(page)
        await poll(() => texts(page)).toEqual(shown(...places))
      }
    })

    test('the timeline has bars, a click finds a record, and a drag selects a time', async () => {
      const page = await open(SHOP)
      await poll(async () => (await pixel(page, 0.3, FIRST_BAR_Y))[3]).toBeGreaterThan(0)
      expect((await pixel(page, 0.55, FIRST_BAR_Y))[3]).toBe(0)
      const { x, y, width } = await page.locator('canvas').boundingBox()
      await page.mouse.move(x + width * 0.3, y + FIRST_BAR_Y)
      expect(await page.locator('.tip').textContent()).toContain('GET 400.000ms')
      await page.mouse.click(x + width * 0.3, y + FIRST_BAR_Y)
      expect(await cursorText(page)).toBe('▸ GET')
      await page.mouse.down()
      await page.mouse.move(x + width * 0.7, y + FIRST_BAR_Y)
      await page.mouse.up()
      expect(await texts(page)).toEqual(shown(2, 3, 4))
      await page.getByTitle('Show the whole time').click()
      expect(await texts(page)).toEqual(SHOWN)
    })
  })

  describe('with the keyboard', () => {
    test('the arrows walk through records and values', async () => {
      const page = await open(SHOP)
      await press(page, 'ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowDown')
      expect(await cursorText(page)).toBe("name: 'Ada'")
      await press(page, 'ArrowDown', 'ArrowDown', 'ArrowUp')
      expect(await cursorText(page)).toBe('total: 90')
      await press(page, 'ArrowLeft', 'ArrowLeft')
      expect(await texts(page)).toEqual(SHOWN)
    })

    test('each filter can be set and removed', async () => {
      const page = await open(SHOP)
      const steps = [
        [['e', 'Tab', 'Enter'], shown(3, 5)],
        [['/', 'r', 'o', 'w'], shown(3)],
        [['Escape', 'Escape', 'Enter', 'Home', 'ArrowDown', '[', 'ArrowDown', ']'], shown(1, 2)],
        [['Shift+Tab', 'Shift+Tab', 'ArrowRight'], shown(2)],
        [['Escape', '+'], shown(1, 2, 3, 4)],
        [['Escape', 'Shift+Tab', 'ArrowDown', 'Space'], shown(1, 3, 4, 5)],
        [['ArrowDown', 'Enter'], shown(1, 3)],
        [['?', 'Escape'], shown(1, 3)],
        [['Escape'], SHOWN],
      ]
      for (const [keys, expected] of steps) {
        await press(page, ...keys)
        expect(await texts(page), keys.join(' ')).toEqual(expected)
      }
    })
  })

  test('the address keeps the filters, the place and what is open', async () => {
    const page = await open(
      Array.from({ length: 2000 }, (_, n) => record(n, `n${n % 3}`, { ...(n % 2 ? R1 : R2), value: { item: n } })),
    )
    await page.getByLabel('n1').click()
    await page.getByRole('button', { name: 'requestId r1' }).first().click()
    await page.getByRole('searchbox').fill('item: 1')
    await press(page, 'Enter', 'PageDown', 'PageDown', 'PageDown', '[', 'PageDown', 'PageDown', 'Enter')
    await poll(() => page.url()).toMatch(/top=.*open=/)
    const stateOf = async (page) => [
      await page.locator('header').innerText(),
      await page.getByRole('searchbox').inputValue(),
      await page.locator('.current').innerText(),
      Math.round((await page.locator('.current').boundingBox()).y / 50),
    ]
    expect(await stateOf(await visit(page.url()))).toEqual(await stateOf(page))
  })

  test('logged text stays text, also in the address, and nothing is fetched', async () => {
    const requests = []
    const server = createServer((request, response) => {
      requests.push(request.url)
      response.setHeader('content-type', 'text/html').end(readFileSync(file))
    }).listen(0, '127.0.0.1')
    await once(server, 'listening')
    onTestFinished(() => server.close())
    const origin = `http://127.0.0.1:${server.address().port}`
    const text = `</script><!--<script><img src=${origin}/x onerror=alert(1)>&lt;\0\x010\x02\u202e`
    const spelled = text.replace('\0\x010\x02\u202e', '\\x00\\x010\\x02\\u202E')
    const everywhere = { caption: text, caller: text, hostname: text, context: { [text]: text } }
    const file = await convert(
      logFolder([
        record(0, text, { msg: text, span: { id: 1, name: text } }),
        record(1, text, { ...everywhere, value: { [text]: text } }),
        text.replace('\0', ''),
      ]),
    )
    const page = await visit(`${origin}/#open=1&${new URLSearchParams({ search: '<img' })}`)
    expect(await texts(page)).toEqual([spelled, `« ${spelled} » {`, spelled.replace('\\x00', '')])
    await page.locator('.details .field').first().click()
    await page.reload()
    await poll(() => page.locator('.filter').textContent()).toBe(`${spelled.slice(0, 80)}… ${spelled.slice(0, 80)}…`)
    expect(await page.locator('body').textContent()).not.toMatch(/[\0-\x09\u202e]/)
    expect(await page.locator('img, script').count()).toBe(0)
    expect(page.problems).toEqual([])

    // The policy holds even against code that runs in the page.
    const refusals = await page.evaluate(async (origin) => {
      const attempts = [() => fetch(`${origin}/fetched`), () => document.body.insertAdjacentHTML('beforeend', '<b>')]
      return (await Promise.allSettled(attempts.map(async (attempt) => attempt()))).map(({ status }) => status)
    }, origin)
    expect([refusals, requests]).toEqual([
      ['rejected', 'rejected'],
      ['/', '/'],
    ])
    page.removeAllListeners('console').removeAllListeners('pageerror').problems.length = 0
  })

  test('a value of 4 MiB has few elements, and opens down to what the search found', async () => {
    const rows = Array.from({ length: 100_000 }, (_, id) => ({ id, owner: { name: `u${id}` } }))
    const page = await open([record(0, 'db', { value: rows }), record(1, 'db', { value: `${'x'.repeat(4e6)}u76543` })])
    await page.getByRole('searchbox').fill('u76543')
    await press(page, 'Enter', 'ArrowDown', 'Enter', 'ArrowUp', 'Enter')
    await press(page, 'End')
    expect(await page.locator('.line:has(mark)').allTextContents()).toEqual([
      "name: 'u76543'",
      expect.stringMatching(/^3,999,801 earlier characters …x{200}u76543'$/),
    ])
    expect(await page.locator('main *').count()).toBeLessThan(10_000)
  })

  test('a search does not open a very deep value all the way', async () => {
    const value = JSON.parse(`${'['.repeat(1000)}"found"${']'.repeat(1000)}`)
    const page = await open([record(0, 'db', { value })])
    await page.getByRole('searchbox').fill('found')
    await press(page, 'Enter', 'Enter')
    expect(await page.locator('.item[aria-expanded=true]').count()).toBe(70)
  })

  test('of 100,000 records only those near the window have elements, in a narrow window too', async () => {
    const page = await open(Array.from({ length: 100_000 }, (_, n) => record(n, `n${n % 300}`, { msg: `line ${n}` })))
    expect(await page.locator('output').textContent()).toBe('100,000 records')
    for (const width of [1200, 400]) {
      await page.setViewportSize({ width, height: 700 })
      await press(page, 'Home', 'End')
      expect(await cursorText(page)).toBe('line 99999')
      const { y, height } = await page.locator('.current').boundingBox()
      expect(Math.abs(y + height - 700)).toBeLessThan(3)
      expect(await page.locator('.row').count()).toBeLessThan(100)
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
    }
    await page.getByRole('tree').evaluate((list) => list.scrollTo(0, list.scrollHeight / 2))
    await poll(() => texts(page)).toContain('line 50000')
  })

  test('it marks history, lost records, spans without an end, and services', async () => {
    const page = await open([
      `api-1  | ${record(5, 'app', { msg: '▸ wait', span: { id: 1, name: 'wait' } })}`,
      record(9, 'debugprint', { msg: 'dropped 3', dropped: 3 }),
      record(1, 'app', { msg: 'earlier', history: true }),
    ])
    expect(await page.locator('.body').allTextContents()).toEqual(['earlierhistory', '▸ waitnever ended', 'dropped 3'])
    expect(await page.locator('.row.loss').count()).toBe(1)
    await page.getByRole('button', { name: 'process api-1 web:1' }).click()
    expect(await texts(page)).toEqual(['▸ wait'])
  })

  test('the selecting flags apply', async () => {
    const page = await open(SHOP, { flags: '--filter db --where context.requestId=r1 --grep Ada' })
    expect([await page.title(), await texts(page)]).toEqual(['debug.log', shown(1)])
  })

  test('an empty log gives a page that says so', async () => {
    const page = await open([])
    await press(page, 'ArrowDown', 'End', 'PageDown', 'Enter', 'e', '+', '[')
    expect(await page.locator('.notice').textContent()).toMatch(/^There are no records\. /)
  })
})

describe('the command', { timeout: 120_000 }, () => {
  test.each([
    ['yes | head -n 250001', '250,000 records and other lines'],
    ["yes $(printf '%0100000d' 0) | head -n 2001", '200.0 MB of log'],
  ])('refuses what `%s` gives, and writes nothing', async (input, limit) => {
    const run = await shell(`$NODE $CLI --format html < <(${input})`)
    expect(run.stderr).toContain(
      `a page holds at most ${limit}: narrow the log with --filter, --where, --grep, --since`,
    )
    expect([run.stdout, run.code]).toEqual(['', 1])
  })

  test.each(['gone.log', 'debug.log gone.log', '.'])('writes no page if it cannot read `%s`', async (files) => {
    const run = await shell(`$NODE $CLI --format html ${files}`, { cwd: logFolder(SHOP) })
    expect([run.stdout, run.stderr, run.code]).toEqual(['', expect.stringContaining('cannot read'), 1])
  })

  test('does not fill a terminal with a page', async () => {
    const run = await onTerminal(CONVERT, { cwd: logFolder(SHOP) })
    expect([run.stdout, run.code]).toEqual([expect.stringMatching(/^debugprint: .* >debug.html\n$/), 2])
  })
})

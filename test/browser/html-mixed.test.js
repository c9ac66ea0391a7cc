// What the page makes of logs that real programs write: other loggers, text formats, crashes, and each kind of record.
import { expect, test } from 'vitest'
import { folder, PRELUDE, shell } from '../support/child.js'
import { inEachBrowser, press, record, texts } from './html.js'

/** Runs a program with both its streams in debug.log, and returns the folder. */
async function logOf(code, env) {
  const cwd = folder({ 'app.mjs': PRELUDE + code })
  await shell('$NODE app.mjs >debug.log 2>&1', { cwd, env: { DEBUG_TRANSPORT: 'ndjson', ...env } })
  return cwd
}
const column = (page, name) => page.locator(`.row .${name}`).allTextContents()

inEachBrowser(({ open, openFolder }) => {
  test('lines of pino, bunyan and npm debug are records, with their levels and fields', async () => {
    const code = `
      import bunyan from 'bunyan'; import debug from 'debug'; import pino from 'pino'
      const pause = async () => { await flush(); await new Promise((resolve) => setTimeout(resolve, 5)) }
      withContext({ requestId: 'r1' }, () => d('ours')); await pause()
      pino({ name: 'api' }, pino.destination({ sync: true })).warn({ requestId: 'r1' }, 'slow'); await pause()
      bunyan.createLogger({ name: 'worker', serializers: bunyan.stdSerializers }).error({ err: new Error('no disk') }, 'gave up'); await pause()
      debug('old:lib')('two\\n  lines'); await pause()
      console.log('a stray line')`
    const page = await openFolder(await logOf(code, { DEBUG: 'app,old:*' }))
    expect(await column(page, 'namespace')).toEqual(['app', 'api', 'worker', 'old:lib', ''])
    expect(await column(page, 'level')).toEqual(['', 'WARN', 'ERROR', '', ''])
    expect(await texts(page)).toEqual(['ours', 'slow', 'gave up Error: no disk', 'two lines', 'a stray line'])
    expect(await page.locator('output').textContent()).toBe('4 records, 1 other line')
    expect(await page.locator('.row.failed .namespace').allTextContents()).toEqual(['worker'])
    await page.getByRole('button', { name: 'requestId r1' }).first().click()
    expect(await texts(page)).toEqual(['ours', 'slow'])
  })

  test('a log in the plain format has its spans ranked, and its requests', async () => {
    const code = `await Promise.all([1, 300].map((ms) => withContext({ requestId: 'r' + ms }, () =>
      d.span('wait', async () => { await new Promise((resolve) => setTimeout(resolve, ms)); d('waited ' + ms) }))))`
    const page = await openFolder(await logOf(code, { DEBUG_TRANSPORT: 'plain' }))
    expect(await page.locator('.slowest .tag').allTextContents()).toEqual(['r300', 'r1'])
    await press(page, 's', 'Enter')
    expect(await texts(page)).toEqual(['▸ wait', 'waited 300', expect.stringMatching(/^◂ wait \d/)])
  })

  test.each([
    ['a time before each line', (line) => `2025-12-21T12:00:01.000Z ${line}`],
    ['a time in nanoseconds', (line) => `2025-12-21T12:00:01.000000001Z ${line}`],
    ['a service before each line', (line) => `api-1  | ${line}`],
    ['colours', (line) => `\x1b[31m${line}\x1b[39m`],
  ])('a crash is marked in a log with %s', async (_case, wrap) => {
    const { stderr } = await shell(`$NODE -e 'null.total'`)
    const page = await open([record(0, 'app', { msg: 'fine' }), ...stderr.trimEnd().split('\n').map(wrap)])
    expect(await page.locator('.row.failed').allTextContents()).toEqual([
      expect.stringMatching(/TypeError:.*Cannot read/),
    ])
  })

  test('a log without records says how to get them', async () => {
    const page = await open(['listening', 'ready'])
    expect(await page.locator('output').textContent()).toBe('0 records, 2 other lines')
    expect(await page.locator('.hint').textContent()).toContain('DEBUG_TRANSPORT=ndjson')
    expect(await texts(page)).toEqual(['listening', 'ready'])
  })

  test('the changes of a watch read as on a terminal, and their values open', async () => {
    const code = `
      const cart = { lines: [{ cents: 1004 }] }
      const changed = d.watch(cart)
      cart.lines[0].cents = 904; changed('promos')
      cart.lines[0].cents = 900; cart.coupon = { code: 'XMAS' }; changed('coupon')
      changed('again')`
    const page = await openFolder(await logOf(code))
    expect(await texts(page)).toEqual([
      '« promos » lines[0].cents: 1004 → 904',
      "« coupon » 2 changes · lines[0].cents: 904 → 900 · coupon: added { code: 'XMAS' }",
      '« again » no changes',
    ])
    await page.getByText('« coupon »').click()
    expect(await page.locator('.item').allTextContents()).toEqual(["code: 'XMAS'"])
  })

  test('a trace can be selected, and dropped records are marked under any namespace', async () => {
    const trace = (trace_id) => ({ trace_id, span_id: '00f067aa', trace_flags: '01' })
    const page = await open([
      record(0, 'db', { msg: 'one', ...trace('4bf92f35') }),
      record(1, 'db', { msg: 'two', ...trace('a3ce929d') }),
      record(2, 'db', { msg: 'dropped 7 records', dropped: 7 }),
    ])
    expect(await page.locator('.row.loss .line').allTextContents()).toEqual(['dropped 7 records'])
    await page.getByRole('button', { name: 'trace_id a3ce929d' }).click()
    await page.reload()
    await page.getByText('two').click()
    expect([await texts(page), await page.locator('.details').textContent()]).toEqual([
      ['two'],
      expect.stringContaining('span_id 00f067aa'),
    ])
  })
})

import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { lines, node, records, start, undated } from '../support/child.js'

const example = (name, env) =>
  node(['--import', 'tsx', `examples/${name}`], { cwd: process.cwd(), env: { DEBUG: 'shop:*', ...env } })

test('every example is tested: here, in the browser or in a file of its own', () => {
  expect(readdirSync('examples').sort()).toEqual([
    'browser',
    'cart.ts',
    'count-transport.ts',
    'faulty-shop.js',
    'formats.ts',
    'requests.ts',
    'service.ts',
    'start.ts',
    'values.ts',
  ])
})

test('npm start logs its requests and the lock file, and ends by itself', async () => {
  const env = { DEBUG: undefined, DEBUG_TRANSPORT: 'ndjson', HOME: process.env.HOME }
  const run = await start('npm', ['start', '--silent'], { cwd: process.cwd(), env }).ended
  const all = records(run.stdout)
  expect(all[1].value.dependencies).toHaveProperty('pino-abstract-transport')
  for (const id of ['r1', 'r2', 'r3']) {
    const [request, lookup, , answer, ...rest] = all.filter((record) => record.context?.requestId === id)
    expect([lookup.msg, answer.msg, rest]).toEqual([
      `looking up ${request.value.url.slice(1)}`,
      expect.stringMatching(/^answered/),
      [],
    ])
  }
  expect(run.code).toBe(0)
})

test('values', async () => {
  const { stderr } = await example('values.ts')
  expect(stderr).toContain("customer: Customer { id: 9007199254740993n, name: 'Ada' }")
  expect(stderr).toContain("total: Money '50.75'")
  expect(stderr).toContain('Promise { { status: 201, captured: true } }')
})

test('formats', async () => {
  expect(lines(undated((await example('formats.ts')).stderr))).toEqual([
    'shop « price » 12.50 EUR',
    'shop « order » <order id="7">',
    '      <item sku="tea">Earl <b>Grey</b></item>',
    '    </order>',
  ])
})

test('count-transport', async () => {
  const run = await example('cart.ts', { DEBUG_TRANSPORT: './examples/count-transport.ts' })
  expect(run).toMatchObject({ stdout: "Map(1) { 'shop:cart' => 2 }\n", stderr: '' })
})

import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { withContext } from 'debugprint'
import { capture } from 'debugprint/testing'
import { describe, expect, test } from 'vitest'
import { app, folder, home, lines, node, records } from '../support/child.js'
import { output } from '../support/live.js'

const d = createDebug('spans')
const spansOf = (body) => capture('spans*', body)

test('a span returns what its body returns, between two records', async () => {
  const [start, inner, end] = await spansOf(() => expect(d.span('load 100%d cart', () => d('inner') ?? 7)).toBe(7))
  expect(start).toMatchObject({ msg: '▸ load 100%d cart', span: { name: 'load 100%d cart' } })
  expect(inner).not.toHaveProperty('span')
  expect(end.span).toEqual(start.span)
  expect(end.msg).toMatch(/^◂ load 100%d cart \d+\.\d+m?s$/)
  expect(end.duration).toBeGreaterThan(0)
  expect(['duration' in start, 'error' in end, 'parent' in start.span]).toEqual([false, false, false])
})

test.each([
  ['no caption', [() => 7]],
  ['its arguments swapped', [() => 7, 'load']],
  ['a promise for its body', ['load', Promise.resolve(7)]],
])('a span with %s says what it takes, on or off, and logs nothing', async (_, args) => {
  const refuses = () => expect(() => d.span(...args)).toThrow('a span takes a caption and then a function')
  refuses()
  expect(await spansOf(refuses)).toEqual([])
})

test('switched off, it only calls the body', () => {
  const promise = Promise.resolve()
  expect(output('ndjson', () => expect(d.span('off', () => promise)).toBe(promise))).toBe('')
})

test.each([
  [new RangeError('far'), { $js: 'Error', message: 'far' }],
  [undefined, { $js: 'undefined' }],
])('what the body throws or rejects with is passed on, and is in the last record: %s', async (thrown, encoded) => {
  const fail = () => {
    throw thrown
  }
  const caught = []
  const taken = await spansOf(async () => {
    try {
      d.span('now', fail)
    } catch (error) {
      caught.push(error)
    }
    await d.span('at once', async () => fail()).catch((error) => caught.push(error))
    await d.span('later', () => sleep(1).then(fail)).catch((error) => caught.push(error))
  })
  expect(caught.map((error) => error === thrown)).toEqual([true, true, true])
  expect(taken.filter((record) => 'duration' in record).map((record) => record.error)).toMatchObject([
    encoded,
    encoded,
    encoded,
  ])
})

test('an async span ends when its promise settles, before the code that awaits it goes on', async () => {
  const taken = await spansOf(async () => {
    d(await d.span('wait', async () => sleep(30, 'done')))
  })
  expect(taken.map((record) => record.msg[0])).toEqual(['▸', '◂', 'd'])
  expect(taken[1].duration).toBeGreaterThan(25)
})

test('parents and contexts follow awaits, across loggers and between concurrent requests', async () => {
  const db = d.extend('db')
  const request = (id) =>
    withContext({ id }, () =>
      d.span(`request ${id}`, async () => {
        await sleep(6 - id * 2)
        await db.span(`query ${id}`, () => sleep(id))
      }),
    )
  const taken = await spansOf(() => Promise.all([request(1), request(2)]))
  const named = (name) => taken.filter((record) => record.span.name === name)
  for (const id of [1, 2]) {
    const [outer, inner] = [named(`request ${id}`), named(`query ${id}`)]
    expect([...outer, ...inner].map((record) => [record.context.id, record.span.parent])).toEqual([
      [id, undefined],
      [id, undefined],
      [id, outer[0].span.id],
      [id, outer[0].span.id],
    ])
  }
  expect(new Set(taken.map((record) => record.span.id)).size).toBe(4)
})

test('the caller gets the very promise that the body returned, of whatever class', async () => {
  class Request extends Promise {
    cancel() {}
  }
  const promises = [sleep(5), new Request((resolve) => setTimeout(resolve, 5))]
  const taken = await spansOf(async () => {
    for (const promise of promises) expect(d.span('outer', () => d.span('inner', () => promise))).toBe(promise)
    await Promise.all(promises)
  })
  expect(taken.map((record) => record.msg.slice(0, 3)).join()).toBe('▸ o,▸ i,▸ o,▸ i,◂ i,◂ o,◂ i,◂ o')
})

test('a result that only looks like a promise is not touched', async () => {
  let touched = 0
  // biome-ignore lint/suspicious/noThenProperty: a query builder runs its query when it is awaited
  const builder = { then: () => touched++ }
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const taken = await spansOf(() => {
    for (const result of [builder, proxy]) expect(d.span('build', () => result) === result).toBe(true)
  })
  expect([touched, taken.length]).toEqual([0, 4])
})

describe('in a program', () => {
  const env = { DEBUG_TRANSPORT: 'ndjson' }

  test('a rejection that nobody handles still ends it, after the last record', async () => {
    const run = await app(`d.span('doomed', async () => { await null; throw new Error('unhandled') })`, { env })
    expect(records(run.stdout).map((record) => record.error?.message)).toEqual([undefined, 'unhandled'])
    expect(run).toMatchObject({ stderr: expect.stringContaining('Error: unhandled'), code: 1 })
  })

  test("the report of an error that passes through it does not quote debugprint's code", async () => {
    const run = await app(`setTimeout(() => d.span('doomed', () => { throw new Error('uncaught') }))`, { env })
    expect(run).toMatchObject({ stderr: expect.stringMatching(/^\s*Error: uncaught\n +at .*app\.mjs:2:/), code: 1 })
  })

  test('a rejection that is handled elsewhere does not end it', async () => {
    const run = await app(
      `const shared = new Promise((_, reject) => setTimeout(reject, 5, new Error('handled'))); shared.catch(() => {})
       d.span('warm up', () => shared)`,
      { env },
    )
    expect(records(run.stdout)[1].error.message).toBe('handled')
    expect(run).toMatchObject({ stderr: '', code: 0 })
  })

  test('spans end, whoever settles the promise', async () => {
    const run = await app(
      `import fs from 'node:fs/promises'
       const later = () => new Promise((resolve) => setTimeout(resolve, 2))
       const bodies = [() => fs.stat('.'), () => fs.readFile('missing'), () => import('node:zlib'), () => import('./missing.js'),
         () => crypto.subtle.digest('SHA-256', new Uint8Array()), () => WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])),
         async () => later(), () => Promise.all([later()]), () => Promise.race([later()]), () => later().finally(later), () => new Response('a').text()]
       for (const body of bodies) { await d.span('work', body).catch(() => {}); d('after') }
       for (let n = 0; n < 5000; n++) await d.span('hot', async () => { await null })`,
      { env },
    )
    expect(
      records(run.stdout)
        .map((record) => record.msg[0])
        .join(''),
    ).toBe('▸◂a'.repeat(11) + '▸◂'.repeat(5000))
  })

  test('a span that never ends does not keep it alive', async () => {
    const run = await app(`d.span('for ever', () => new Promise(() => {}))`, { env })
    expect([records(run.stdout).length, run.code]).toEqual([1, 0])
  })

  test('the records name the line of the call', async () => {
    const run = await app(`d.span('here', () => {})`, { env: { ...env, DEBUG_CALLER: '1' } })
    expect(records(run.stdout).map((record) => record.caller)).toEqual(['app.mjs:2:3', 'app.mjs:2:3'])
  })

  test('the records read as text in the command of the first release', async () => {
    const { stdout } = await app(`d.span('load cart', () => {})`, { env })
    const run = await node([`${home}/node_modules/debugprint-57ef377/dist/cli.js`, 'log'], {
      cwd: folder({ log: stdout }),
    })
    expect(lines(run.stdout)).toEqual([
      expect.stringMatching(/app ▸ load cart$/),
      expect.stringMatching(/app ◂ load cart [\d.]+ms$/),
    ])
  })
})

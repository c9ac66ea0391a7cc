import { EventEmitter } from 'node:events'
import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { addContext, bindContext, getContext, readHistory, withContext } from 'debugprint'
import { capture } from 'debugprint/testing'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { app, lines, messages, records } from '../support/child.js'
import { typeErrors } from '../support/types.js'

const d = createDebug('context')
const recordsOf = (body) => capture('context', body)
const env = { DEBUG_TRANSPORT: 'ndjson' }

describe('getContext and addContext', () => {
  test('getContext gives a copy', () => {
    expect(getContext()).toStrictEqual({})
    withContext({ a: 1 }, () =>
      withContext({ b: 2 }, () => {
        getContext().a = 3
        expect(getContext()).toStrictEqual({ a: 1, b: 2 })
      }),
    )
  })

  test("an added field is in all later records of that context, and in no other's", async () => {
    const shared = { service: 'shop' }
    const login = async (user) => addContext({ user: await sleep(user, user) })
    const request = (user) =>
      withContext(shared, async () => {
        d('before')
        const started = sleep(1).then(() => loggedIn.then(() => d('from work that started earlier')))
        const loggedIn = login(user)
        await started
        withContext({}, () => addContext({ inner: true }))
        d('after %d', user)
      })
    const all = await recordsOf(() => request(1).then(() => request(2)))
    expect(all.map((record) => record.context)).toEqual(
      [undefined, 1, 1, undefined, 2, 2].map((user) => ({ service: 'shop', user })),
    )
    expect(shared).toEqual({ service: 'shop' })
  })

  test('a field named __proto__ is a field', () => {
    const fields = JSON.parse('{"__proto__":{"admin":true}}')
    const added = withContext({}, () => addContext(fields) ?? getContext())
    const nested = withContext({}, () => withContext(fields, getContext))
    expect([added, nested].map((context) => JSON.stringify(context))).toEqual(Array(2).fill(JSON.stringify(fields)))
  })

  test('outside a context, addContext gives one notice', async () => {
    const run = await app(`for (const user of [1, 2]) createDebug.addContext({ user }); d('after')`, { env })
    expect(lines(run.stderr)).toEqual([expect.stringContaining('addContext was called outside withContext')])
    expect(records(run.stdout)[0]).not.toHaveProperty('context')
  })

  test('an earlier release in the process shares the context', async () => {
    const run = await app(
      `import old from 'debugprint-d2c698e'
       old.withContext({ a: 1 }, () => { createDebug.addContext({ b: 2 }); old('app')('old'); d('new') })`,
      { env },
    )
    expect(records(run.stdout).map((record) => record.context)).toEqual(Array(2).fill({ a: 1, b: 2 }))
  })
})

test.each([
  [addContext, 'user', 'the context must be an object'],
  [readHistory, 7, 'the context must be an object'],
  [bindContext, undefined, 'must be a function or an EventEmitter'],
  [bindContext, new EventTarget(), 'must be a function or an EventEmitter'],
])('a bad argument is a TypeError: %o %o', (control, argument, message) => {
  expect(() => control(argument)).toThrow(message)
})

describe('bindContext', () => {
  test('a function keeps its context, span, this, arguments, result, name and length', async () => {
    let bound
    const all = await recordsOf(() => {
      withContext({ id: 1 }, () => {
        d.span('first', () => {
          bound = bindContext(function add(a, b) {
            return d.span('called', () => this.base + a + b)
          })
        })
        addContext({ user: 'ada' })
      })
      withContext({ id: 2 }, () => d.span('second', () => expect(bound.call({ base: 1 }, 2, 3)).toBe(6)))
    })
    expect(all[3]).toMatchObject({ context: { id: 1, user: 'ada' }, span: { name: 'called', parent: all[0].span.id } })
    expect([bound.name, bound.length]).toEqual(['add', 2])
  })

  test("a function that was bound outside any context does not get its caller's", () => {
    const bound = bindContext(getContext)
    expect(withContext({ id: 2 }, bound)).toEqual({})
  })

  test("an emitter's earlier and later listeners run in the context that it was bound to last", () => {
    const emitter = new EventEmitter()
    const keys = Object.keys(emitter)
    const seen = []
    const listener = (event) => seen.push([event, getContext().id])
    emitter.on('event', listener)
    // Enough to overflow the stack, if each binding wrapped the last.
    for (let id = 1; id <= 20_000; id++) withContext({ id }, () => bindContext(emitter))
    expect(withContext({ id: 'last' }, () => bindContext(emitter))).toBe(emitter)
    emitter.once('event', listener)
    expect(withContext({ id: 'other' }, () => emitter.emit('event', 'a'))).toBe(true)
    expect(emitter.off('event', listener).emit('event')).toBe(false)
    expect(seen).toEqual(Array(2).fill(['a', 'last']))
    expect(Object.keys(emitter)).toEqual(keys)
  })
})

describe('a span without a body', () => {
  test('has a parent, is not one, and ends once, in its own context', async () => {
    const all = await recordsOf(() => {
      const { end } = withContext({ id: 1 }, () => d.span('outer', () => d.span('open')))
      d.span('beside', () => {})
      withContext({ id: 2 }, () => end(new Error('broke')))
      end()
    })
    expect(all.map(({ span }) => [span.name, span.parent])).toEqual(
      ['outer', 'open', 'outer', 'beside', 'beside', 'open'].map((name) => [
        name,
        name === 'open' ? all[0].span.id : undefined,
      ]),
    )
    expect(all[5]).toMatchObject({ context: { id: 1 }, error: { message: 'broke' }, duration: expect.any(Number) })
  })

  test('takes the null of a Node callback for success', async () => {
    const [, last] = await recordsOf(() => d.span('read').end(null))
    expect(last).not.toHaveProperty('error')
  })

  test('ends with the block of a `using`, and logs nothing while it is off', async () => {
    const source = `for (const log of [d, createDebug('off')]) { using span = log.span('block'); d('inside') }`
    const run = await app(transformSync(source, { target: 'node20' }).code, { env })
    expect(messages(run.stdout).map((text) => text[0])).toEqual(['▸', 'i', '◂', 'i'])
  })

  test("times the manual's generator until it finishes, is left or fails", async () => {
    const [example] = /\/\/ generator-span\.mjs[^`]*/.exec(readFileSync('docs/context.md', 'utf8'))
    const run = await app(
      `import { readRows } from './rows.mjs'
       async function* pages(fails) { yield [1]; if (fails) throw new Error('lost'); yield [2] }
       for await (const row of readRows(pages())) d('row')
       for await (const row of readRows(pages())) { d('row'); break }
       try { for await (const row of readRows(pages(true))) d('row') } catch {}`,
      { env: { ...env, DEBUG: '*' }, files: { 'rows.mjs': example } },
    )
    const steps = records(run.stdout).map((record) => record.error?.message ?? record.msg[0])
    expect(steps.join('')).toBe('▸rr◂▸r◂▸rlost')
  })
})

test('a span puts two frames into a stack trace', async () => {
  const run = await app(
    `Error.stackTraceLimit = 50
     const frames = () => new Error().stack.split('\\n').length
     console.log(d.span('outer', () => d.span('inner', frames)) - (() => frames())())`,
  )
  expect(run.stdout).toBe('4\n')
})

test('the spans that are open are known while attach is on, up to a limit', async () => {
  const run = await app(
    `const open = (globalThis[Symbol.for('debugprint.v1')].openSpans ??= new Map())
     withContext({ id: 1 }, () => d.span('stuck', () => new Promise(() => {})))
     await d.span('done', async () => { await null })
     try { d.span('failed', () => JSON.parse('')) } catch {}
     d.span('ended').end()
     console.log(JSON.stringify([...open.values()]))
     for (let n = 0; n < 11_000; n++) d.span('forgotten')
     console.log(open.size)`,
    { env: { DEBUG: '', DEBUG_HISTORY: 'app' } },
  )
  expect(records(run.stdout)).toEqual([
    [{ span: { id: 1, name: 'stuck' }, namespace: 'app', time: expect.any(Number), context: { id: 1 } }],
    10_000,
  ])
})

test.each([
  ['DEBUG', env, ''],
  ['a filter set in code', { ...env, DEBUG: '' }, `configure({ filter: 'app' })`],
  ['the history', { ...env, DEBUG: '', DEBUG_HISTORY: 'app' }, ''],
])('a logger whose first calls come near a stack overflow recovers, with %s', async (_name, variables, setUp) => {
  const run = await app(
    `${setUp}
     let escaped = 0
     const overflow = (call) => {
       try { overflow(call) } catch {}
       try { call() } catch (error) { escaped += /debugprint\\/dist.*\\n.*debugprint\\/dist/.test(error.stack) }
     }
     const loggers = [d, createDebug('app')]
     overflow(() => loggers[0]({ password: 'hunter2' }))
     overflow(() => loggers[1].value({ password: 'hunter2' }))
     for (const log of loggers) log({ password: 'hunter2', escaped }, 'after')
     createDebug.dump()`,
    { env: { ...variables, DEBUG_REDACT: 'password' }, flags: ['--stack-size=200'] },
  )
  const after = records(run.stdout).filter((record) => record.caption === 'after')
  expect(after.map((record) => record.value.escaped)).toEqual([0, 0])
  expect(run.stdout).not.toContain('hunter2')
  expect(lines(run.stderr)).toEqual([expect.stringMatching(/a record of app was lost: RangeError/)])
})

test('the types fit what programs write', async () => {
  const source = `import { EventEmitter } from 'node:events'
    import createDebug, { bindContext, type DebugRecord, getContext, readHistory } from 'debugprint'
    import { capture } from 'debugprint/testing'
    const d = createDebug('app')
    const total: number = (await capture<{ total: number }>('app', () => {}))[0].value.total
    const untyped: DebugRecord[] = [...(await capture('app', () => {})), ...capture('app', () => {}).records, ...readHistory()]
    const id: string | undefined = getContext<{ id: string }>().id
    const doubled: number = bindContext((n: number) => n * 2)(1)
    bindContext(new EventEmitter()).on('event', () => {})
    { using span = d.span('block'); span.end(new Error()) }
    const result: string = d.span('body', () => 'text')
    // @ts-expect-error
    bindContext({})`
  expect(await typeErrors({ 'app.mts': source })).toBe('')
})

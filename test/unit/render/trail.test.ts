import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { DebugRecord, Json, JsonObject } from '../../../src/record/record.js'
import { createRenderer } from '../../../src/render/line.js'
import type { RenderOptions } from '../../../src/render/options.js'
import { createTerminalRenderer, type TerminalOptions } from '../../../src/render/terminal.js'
import { Trail } from '../../../src/render/trail/trail.js'
import { rowsOf } from '../../../src/render/width.js'
import { record, times, uncolored } from './records.js'

type Fields = Partial<DebugRecord>

/** What a terminal shows for these records, without the margin. */
function screen(all: Fields[], terminal?: TerminalOptions, options?: RenderOptions): string[] {
  const render = createTerminalRenderer({ time: 'none', width: 100, ...options }, terminal)
  return all.flatMap((fields) => render(record(fields)).split('\n')).map((line) => line.slice(2))
}

const tagsOf = (...contexts: JsonObject[]) =>
  screen(contexts.map((context) => ({ msg: 'a', context }))).map((line) => /^\[(.*?)\]/.exec(line)?.[1])
const start = (id: number, parent?: number, more?: Fields): Fields => ({
  msg: `▸ s${id}`,
  span: { id, parent, name: `s${id}` },
  ...more,
})
const end = (id: number, parent?: number, more?: Fields): Fields => ({
  ...start(id, parent),
  msg: `◂ s${id} 1ms`,
  duration: 1,
  ...more,
})
const depthsOf = (lines: string[]) => lines.map((line) => line.split('┊').length - 1)
const [A, B] = [{ context: { requestId: 'a' } }, { context: { requestId: 'b' } }]

describe('a context', () => {
  test('is shown in full where it is first seen, and where it has changed', () => {
    const withUser = { context: { requestId: 'a', user: 'ada' } }
    expect(screen([A, B, A, {}, withUser, withUser, B, A].map((fields) => ({ msg: 'x', ...fields })))).toEqual([
      "[a] app x { requestId: 'a' }",
      "[b] app x { requestId: 'b' }",
      '[a] app x',
      'app x',
      "[a] app x { requestId: 'a', user: 'ada' }",
      '[a] app x',
      '[b] app x',
      "[a] app x { requestId: 'a' }",
    ])
  })

  test.each<[string, JsonObject[], (string | undefined)[]]>([
    ['details of a request', [{ reqId: 1 }, { reqId: 1, itemId: 7 }, { reqId: 1, itemId: 8 }], ['1', '1', '1']],
    [
      'a field that changes',
      [
        { job_id: 1, step: 'a' },
        { job_id: 1, step: 'b' },
      ],
      ['1', '1'],
    ],
    ['requests of a service', [{ app: 's' }, { app: 's', id: 1 }, { app: 's', id: 2 }], ['s', '1', '2']],
    [
      'requests of one user',
      [
        { userId: 7, requestId: 1 },
        { userId: 7, requestId: 2 },
      ],
      ['1', '2'],
    ],
    [
      'jobs of a worker',
      [{ workerId: 'w' }, { workerId: 'w', jobId: 1 }, { workerId: 'w', jobId: 2 }],
      ['w', 'w', '2'],
    ],
    ['fields that are no ids', [{ n: 1 }, { n: 2 }, { n: 1, paid: true }], ['1', '2', '1']],
    ['long ids, also with one ending', [{ id: 'aaaaaaaa-1234' }, { id: 'bbbbbbbb-1234' }], ['…1234', '#2']],
    ['values that are no words', [{ id: 'a] b' }, { id: '\x1b[2J' }, { user: {} }], ['#1', '#2', '#3']],
    ['no fields', [{}], [undefined]],
  ])('has a tag that tells apart %s', (_name, contexts, tags) => {
    expect(tagsOf(...contexts)).toEqual(tags)
  })

  test('has another colour than the seven before it', () => {
    const lines = screen(
      times(8, (id) => ({ msg: 'a', context: { id } })),
      {},
      { useColors: true },
    )
    expect(new Set(lines.map((line) => /48;5;(\d+)/.exec(line)?.[1])).size).toBe(8)
  })

  test('that is too long for its line gets lines of its own, behind the tag', () => {
    const context = { requestId: 'a', path: '/'.repeat(20), agent: 'x'.repeat(20), ok: true }
    expect(screen([{ msg: 'x', context }], {}, { width: 60 })).toEqual([
      '[a] app x',
      `[a] │ { requestId: 'a', path: '${context.path}',`,
      `[a] │   agent: '${context.agent}', ok: true }`,
    ])
  })

  test('is told from one that differs only far within', () => {
    const long = (middle: string) => ({
      msg: 'x',
      context: { id: 1, text: 'a'.repeat(300) + middle + 'a'.repeat(300) },
    })
    expect(
      screen([long('b'), long('b'), long('c')])
        .join()
        .match(/text:/g),
    ).toHaveLength(2)
  })
})

describe('indentation', () => {
  test('follows each request, when only the records are known', () => {
    const all = [start(1, undefined, A), start(2, undefined, B), start(3, 1, A), { msg: 'x', ...B }, { msg: 'x', ...A }]
    const ends = [{ msg: 'x' }, end(3, 1, A), { msg: 'x', ...A }, end(1, undefined, A), { msg: 'x', ...A }]
    expect(depthsOf(screen([...all, ...ends]))).toEqual([0, 0, 1, 1, 2, 0, 1, 1, 0, 0])
  })

  test('keeps the spans of processes and threads apart', () => {
    const others = [{ pid: 2 }, { threadId: 1 }, { hostname: 'other' }].map((source) => ({ msg: 'x', ...source }))
    expect(depthsOf(screen([start(1), ...others, end(1, undefined, { pid: 2 }), { msg: 'x' }]))).toEqual([
      0, 0, 0, 0, 0, 1,
    ])
  })

  test('follows the running span where that is known, but not for the history', () => {
    const running = [1, undefined, 2]
    const all = [start(1), start(2, 1), { msg: 'x' }, { msg: 'x' }, { msg: 'x' }, { msg: 'x', history: true }]
    expect(depthsOf(screen(all, { runningSpan: () => running.shift() }))).toEqual([0, 1, 1, 0, 2, 2])
  })

  test('passes over a span that a filter hides, and ends at eight levels', () => {
    expect(depthsOf(screen([start(1), start(3, 2), end(3, 2)]))).toEqual([0, 1, 1])
    expect(Math.max(...depthsOf(screen(times(50, (n) => start(n + 1, n)))))).toBe(8)
  })
})

describe('an error', () => {
  const error = (message: string, more?: object): Json => ({
    $js: 'Error',
    name: 'Error',
    message,
    stack: `Error: ${message}\n    at ${message}Frame (a.js)`,
    ...more,
  })
  const through = (...errors: Json[]) => {
    const ends = errors.map((error, at) => end(errors.length - at, errors.length - at - 1, { error }))
    return screen([...errors.map((_, at) => start(at + 1, at)), ...ends]).join('\n')
  }

  test('shows its stack in the innermost span only', () => {
    const text = through(...times(3, () => error('no', { fields: { status: 402 } })))
    expect([text.match(/noFrame|402/g), text.match(/threw Error: no \(above\)$/gm)?.length]).toEqual([
      ['noFrame', '402'],
      2,
    ])
  })

  test('shows what was added on its way, and a wrapper shows only its own stack', () => {
    const text = through(error('no'), error('no', { fields: { tries: 3 } }), error('outer', { cause: error('no') }))
    expect(text.match(/\w+Frame|tries|\[cause\].*/g)).toEqual([
      'noFrame',
      'tries',
      'outerFrame',
      '[cause]: Error: no (above)',
    ])
  })

  test('with a text of its own never shows the message that the text masks', () => {
    const masked = error('secret', { text: 'KeyError: ***\n    at ownFrame' })
    expect(through(masked, masked).match(/secret|ownFrame|KeyError.*/g)).toEqual([
      'KeyError: ***',
      'ownFrame',
      'KeyError: *** (above)',
    ])
  })

  test('shows its stack again in another span that fails alike', () => {
    const failed = { error: error('no') }
    const text = screen([start(1), start(2, 1), end(2, 1, failed), start(3, 1), end(3, 1, failed)]).join()
    expect(text.match(/noFrame/g)).toHaveLength(2)
  })

  test('is whole in each span with showContext: full, as are all records', () => {
    const all = [
      start(1, undefined, A),
      start(2, 1, A),
      ...[end(2, 1), end(1)].map((last) => ({ ...last, ...A, error: error('no') })),
    ]
    const pure = createRenderer('pretty', { time: 'none', width: 100 })
    expect(screen(all, { showContext: 'full' })).toEqual(
      all.flatMap((fields) => pure(record(fields)).split('\n')).map((line) => line.slice(2)),
    )
  })
})

test('what a terminal remembers stays bounded, and a busy context keeps its tag', () => {
  const trail = new Trail()
  const render = createTerminalRenderer({ time: 'none' }, { trail })
  const weigh = () => JSON.stringify(trail, (_key, value) => (value instanceof Map ? [...value] : value)).length
  const sizes = times(3, (round) => {
    for (let n = 1; n <= 2000; n++) {
      const id = round * 2000 + n
      render(record(start(id, undefined, { context: { id: `${'x'.repeat(300)}${id}` } })))
      if (n % 100 === 0) render(record({ msg: 'x', ...A }))
    }
    return weigh()
  })
  expect(sizes[2]).toBeLessThan(sizes[0] * 2)
  expect(sizes[2]).toBeLessThan(1e6)
  expect(render(record({ msg: 'x', ...A }))).toMatch(/^ {2}\[a\] +app x$/)
})

test('whatever a file holds as contexts, spans and errors, each record fits and is not changed', () => {
  const any = fc.jsonValue({ maxDepth: 2 })
  const id = fc.oneof(fc.nat(3), any)
  const error = fc.record({
    $js: fc.constant('Error'),
    name: any,
    message: any,
    stack: fc.constantFrom('a', 'b'),
    cause: any,
  })
  const fields = fc.record(
    {
      context: fc.oneof(any, fc.record({ id })),
      span: fc.oneof(any, fc.record({ id, parent: id })),
      duration: any,
      error: fc.oneof(any, error),
    },
    { requiredKeys: [] },
  )
  const property = fc.property(fc.array(fields, { maxLength: 12 }), (all) => {
    const render = createTerminalRenderer({ width: 60, useColors: true }, { lines: 8 })
    const before = JSON.stringify(all)
    for (const given of all) {
      const text = render(record({ msg: 'x', ...(given as Fields) }))
      expect([rowsOf(text, 60) <= 8, /[\0-\t\v-\x1f]/.test(uncolored(text))]).toEqual([true, false])
    }
    expect(JSON.stringify(all)).toBe(before)
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})

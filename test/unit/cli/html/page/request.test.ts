import { expect, test } from 'vitest'
import { formatAddress, parseAddress } from '../../../../../src/cli/html/page/address.js'
import { bodyOf } from '../../../../../src/cli/html/page/content.js'
import type { Request } from '../../../../../src/cli/html/page/request.js'
import { Selector } from '../../../../../src/cli/html/page/selector.js'
import type { Bar } from '../../../../../src/cli/html/page/spans.js'
import { EVERYTHING } from '../../../../../src/cli/html/page/view.js'
import type { JsonObject } from '../../../../../src/record/record.js'
import { end, type Given, logOf, start } from '../logs.js'

const [A, B] = [{ context: { requestId: '3704decf-fd77-43c1' } }, { context: { requestId: 'b' } }]
const within = (parent: number, more = {}) => ({ parent, ...more })
const text = (msg: string, time: number, more = {}) => ({ msg, time, ...more })
const having = (context: JsonObject) => ({ context })

/** The request of the span with this id, as its lines with a dot for each span around them. */
async function requestOf(id: number, ...lines: Given[]): Promise<string> {
  const log = await logOf(...lines)
  const span = log.bars.find((bar) => bar.id === id) as Bar
  const view = { ...EVERYTHING, request: { span, outer: EVERYTHING } }
  const { depths, doubtful } = new Selector(log).requestOf(view) as Request
  const shown = [...depths].map(([entry, depth]) => '.'.repeat(depth) + bodyOf(entry, String))
  return shown.join(' ') + (doubtful ? ` (${doubtful} left out)` : '')
}

test('a request is all that has its id, in any process and from any logger', async () => {
  const lines = [
    text('before', 0, A),
    start(1, 1, A),
    start(2, 1, B),
    start(3, 2, within(1, having({ step: 'x', ...A.context }))),
    text('other', 3, B),
    text('pino', 3, { ...A, pid: 2, foreign: 'json' }),
    end(3, 4, 2, within(1, A)),
    end(1, 5, 4, A),
    text('after', 6, A),
  ]
  expect(await requestOf(3, ...lines)).toBe('before ▸1 .▸3 ..pino .◂3 ◂1 after')
})

test('a short id may be a counter, so it holds only within its process', async () => {
  const counted = having({ reqId: 'req-1' })
  expect(await requestOf(1, start(1, 0, counted), text('a', 1, counted), text('b', 1, { ...counted, pid: 2 }))).toBe(
    '▸1 .a',
  )
})

test('spans of one request need no common parent', async () => {
  expect(await requestOf(3, start(1, 0, A), end(1, 1, 1, A), start(2, 2, B), start(3, 3, A))).toBe('▸1 ◂1 ▸3')
})

test('a span around the context belongs to the request, and one around several requests does not', async () => {
  const lines = [
    start(1, 0),
    start(2, 1, within(1)),
    start(3, 1, within(1)),
    start(4, 2, within(2, A)),
    start(5, 2, within(3, B)),
    text('a', 3, A),
  ]
  expect([await requestOf(4, ...lines), await requestOf(2, ...lines)]).toEqual(['▸2 .▸4 ..a', '▸2 .▸4 ..a'])
})

test('an id may come after the start, or from OpenTelemetry', async () => {
  expect(await requestOf(1, start(1, 0), text('a', 1, A), text('b', 1, B), end(1, 2, 2, A))).toBe('▸1 .a ◂1')
  const [one, other] = [{ trace_id: '01' }, { trace_id: '02' }]
  expect(await requestOf(1, start(1, 0, one), text('a', 1, one), text('b', 1, other))).toBe('▸1 .a')
})

test('without an id, a context that no other span has will do', async () => {
  const [one, other] = [having({ job: 1 }), having({ job: 2 })]
  const inner = [start(3, 1, within(1, one)), start(4, 1, within(2, other)), text('a', 2, one), text('b', 2, other)]
  expect(await requestOf(3, start(1, 0, one), start(2, 0, other), ...inner)).toBe('▸1 .▸3 ..a')
  expect(await requestOf(1, start(1, 0), start(2, 0), ...inner)).toBe('▸1 .▸3 ..a')
})

test.each([{}, having({ tenant: 'acme' })])(
  'with %j, records that may be another request’s are counted',
  async (more) => {
    const lines = [
      text('before', 0, more),
      start(1, 1, more),
      text('alone', 2, more),
      start(2, 3, more),
      text('either', 4, more),
      end(1, 5, 4, more),
    ]
    expect(await requestOf(1, ...lines)).toBe('▸1 .alone ◂1 (1 left out)')
  },
)

test('a record among spans that run side by side is put within neither', async () => {
  const lines = [start(1, 0), start(2, 0, within(1)), start(3, 0, within(1)), text('x', 1)]
  expect(await requestOf(2, ...lines)).toBe('▸1 .▸2 .▸3 .x')
})

test('a span that never ends does not take in the records after its parent', async () => {
  const lines = [start(1, 0, A), start(2, 0, within(1, A)), end(1, 2, 2, A), text('x', 3, A)]
  expect(await requestOf(2, ...lines)).toBe('▸1 .▸2 ◂1 x')
})

test('spans may nest deeper than the stack', async () => {
  const lines = Array.from({ length: 12_000 }, (_, at) => start(at + 1, at, at ? within(at, A) : A))
  const log = await logOf(...lines)
  const view = { ...EVERYTHING, request: { span: log.bars[11_999], outer: EVERYTHING } }
  expect(new Selector(log).requestOf(view)?.spans.get(log.bars[11_999])).toBe(11_999)
})

test('the spans of a selection include one that has no record within its time', async () => {
  const log = await logOf(start(1, 0, A), start(2, 1, B), end(2, 3, 2, B), start(3, 8, B), end(1, 20, 20, A))
  const idsOf = (changes: object) => new Selector(log).selectSpans({ ...EVERYTHING, ...changes }).map((bar) => bar.id)
  expect(idsOf({ range: { from: 5, to: 7 } })).toEqual([1])
  expect(idsOf({ fields: [['context.requestId', 'b']] })).toEqual([2, 3])
  expect(idsOf({ hidden: new Set(['app']) })).toEqual([])
})

test('the address keeps the request, and the view that it was chosen from', async () => {
  const log = await logOf(start(1, 0), start(2, 9))
  const outer = { ...EVERYTHING, search: 'a&b', range: { from: 2, to: 9 } }
  const view = { ...EVERYTHING, search: 'c', request: { span: log.bars[1], outer } }
  const [, place] = parseAddress(log, '')
  expect(parseAddress(log, formatAddress(log, view, place))[0]).toEqual(view)
})

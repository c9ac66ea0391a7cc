import type { DebugRecord, Json } from '../record/record.js'

const STACK = 'TypeError: no price\n    at total (cart.js:4:9)'

/** One value for each tag, and plain data that is easy to get wrong. */
const VALUES: Record<string, Json> = {
  'plain data': { total: 90, items: ['a', null, true], nested: { empty: {} } },
  null: null,
  false: false,
  zero: 0,
  'an empty string': '',
  'awkward text': 'line\nbreak \x1b[31m "quotes" \\ é 世界 🙂 \ud800',
  'an escaped key': { $$js: 1 },
  'a large value': 'x'.repeat(1 << 20),
  undefined: { $js: 'undefined' },
  number: { $js: 'number', value: 'NaN' },
  bigint: { $js: 'bigint', value: '9007199254740993' },
  symbol: { $js: 'symbol', value: 'Symbol(id)' },
  function: { $js: 'function', type: 'Function', name: 'total' },
  Date: { $js: 'Date', value: '2025-12-21T12:00:00.000Z' },
  RegExp: { $js: 'RegExp', value: '/a+/g' },
  Map: { $js: 'Map', name: 'Map', size: 1, entries: [['k', 7]] },
  Set: { $js: 'Set', name: 'Set', size: 1, items: [8] },
  binary: { $js: 'binary', name: 'Buffer', size: 2, hex: '6869' },
  array: { $js: 'array', name: 'Uint8Array', size: 1, items: [1] },
  Error: { $js: 'Error', name: 'TypeError', message: 'no price', stack: STACK, fields: { code: 7 }, cause: 'empty' },
  Promise: { $js: 'Promise', name: 'Promise', text: '<pending>' },
  'a settled Promise': { $js: 'Promise', name: 'Promise', text: '[Object]', state: 'fulfilled', result: { id: 1 } },
  'an iterator': { $js: 'opaque', name: 'Map Iterator', size: 1, items: ['k'] },
  ref: { author: { name: 'Ada' }, editor: { $js: 'ref', path: '.author' } },
  opaque: { $js: 'opaque', name: 'WeakMap' },
  cycle: { self: { $js: 'cycle', up: 1 } },
  instance: { $js: 'instance', name: 'User', fields: { id: 1, '$js:Symbol(tag)': 2 } },
  boxed: { $js: 'boxed', name: 'Number', value: 1 },
  xml: { $js: 'xml', text: '<a>\n  <b/>\n</a>' },
  text: { $js: 'text', text: '12.50 EUR' },
  thrown: { total: { $js: 'thrown', text: 'Error: closed' } },
  redacted: { password: { $js: 'redacted' } },
  holes: [{ $js: 'holes', count: 3 }],
  cut: [1, { $js: 'cut', more: 9, unit: 'items' }],
  'a tag of a later version': { $js: 'later', anything: [1] },
}

export function sampleRecord(fields: object): DebugRecord {
  return { level: 20, time: Date.now(), pid: 4242, hostname: 'ci-7', namespace: 'debugprint:check', diff: 0, ...fields }
}

/** Every kind of record, by name. */
export function sampleRecords(): [string, DebugRecord][] {
  const kinds: Record<string, object> = {
    text: { msg: 'ready' },
    'empty text': { msg: '' },
    'text with objects': { msg: 'got { id: 1 }\nand more', args: [{ id: 1 }] },
    'text that says where its objects are': { msg: 'got [ 1 ] [2]', args: [[1], [2]], argsAt: [[4, 9, 'o'], null] },
    'a value without a caption': { value: 1 },
    'a value with a stand-in': { value: { id: '65a1' }, standIns: [{ path: ['value', 'id'], name: 'ObjectId' }] },
    'a record from the history': { msg: 'ready', history: true },
    'the start of a span': { span: { id: 2, parent: 1, name: 'load' }, msg: '▸ load' },
    'the end of a span': {
      span: { id: 2, parent: 1, name: 'load' },
      duration: 12.4,
      error: 'late',
      msg: '◂ load 12.4ms',
    },
    'the optional fields': { threadId: 1, caller: 'src/cart.ts:42:7', context: { requestId: 'abc' }, msg: 'ready' },
    'a count of dropped records': { namespace: 'debugprint', msg: 'dropped 3 records', dropped: 3 },
    'a field of a later version': { msg: 'ready', later: { anything: 1 } },
  }
  for (const [caption, value] of Object.entries(VALUES)) kinds[`a value (${caption})`] = { caption, value }
  return Object.entries(kinds).map(([name, fields]) => [name, sampleRecord(fields)])
}

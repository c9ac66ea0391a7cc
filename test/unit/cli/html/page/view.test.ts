import { expect, test } from 'vitest'
import { formatAddress, parseAddress } from '../../../../../src/cli/html/page/address.js'
import { Selector } from '../../../../../src/cli/html/page/selector.js'
import { EVERYTHING, type View } from '../../../../../src/cli/html/page/view.js'
import { logOf } from '../logs.js'

const log = await logOf(
  { time: 10, msg: 'Hello', context: { id: 'r1' } },
  { time: 20, namespace: 'db', value: { rows: [{ name: 'Ada' }] }, context: { id: 'r10' } },
  'a line',
  { time: 30, namespace: 'a&b=#', msg: 'end', error: 1, pid: 2, caller: 'cart.js:1:1', context: { id: 'r1' } },
)

test.each<[Partial<View>, number[]]>([
  [{}, [0, 1, 2, 3]],
  [{ search: 'hELLO' }, [0]],
  [{ search: "name: 'ada" }, [1]],
  [{ search: 'cart.js' }, [3]],
  [{ search: '.*' }, []],
  [{ fields: [['context.id', 'r1']] }, [0, 3]],
  [{ fields: [['process', 'web:2']] }, [3]],
  [{ hidden: new Set(['app', '(other lines)']) }, [1, 3]],
  [{ hidden: new Set(['app', 'db', '(other lines)']) }, [3]],
  [{ hidden: new Set(log.lanes.map((lane) => lane.name)) }, []],
  [{ errorsOnly: true }, [3]],
  [{ range: { from: 20, to: 20 } }, [1, 2]],
])('%o shows %j, and the address keeps it', (changes, indexes) => {
  const view = { ...EVERYTHING, ...changes }
  const place = {
    top: 1,
    scrolled: 300,
    current: 0,
    item: 2,
    open: new Map([
      [0, []],
      [3, [0, 4]],
    ]),
  }
  expect(new Selector(log).select(view).map((entry) => entry.index)).toEqual(indexes)
  expect(parseAddress(log, formatAddress(log, view, place))).toEqual([view, place])
})

test('an address that does not fit the log shows everything', () => {
  expect(parseAddress(log, 'from=x&to=99999&at=77&top=-1&open=length.9&hide=gone&span=1&%zz')).toEqual([
    EVERYTHING,
    { top: 0, scrolled: 0, current: undefined, item: 0, open: new Map() },
  ])
})

test.each([
  ['C:\\Users\\ada', [0, 1]],
  ['C:\\\\Users\\\\ada', [0, 1]],
  ['\\\\server\\share', [2]],
  ['it\'s "so"', [3]],
  ['a\tb', [4, 5]],
  ['7f3a ', [6]],
  ['\t7F3A\n', [6]],
  ['4bf92f', [6]],
  ['warn', [7]],
  ['C:/Users', []],
  [' ', [0, 1, 2, 3, 4, 5, 6, 7]],
])('a search for %j finds %j', async (search, indexes) => {
  const log = await logOf(
    { value: { home: 'C:\\Users\\ada' } },
    { msg: 'reading C:\\Users\\ada' },
    { value: '\\\\server\\share' },
    { value: ['it\'s "so"'] },
    { value: 'a\tb' },
    { msg: 'a\tb' },
    { msg: '', context: { id: '7f3a' }, trace_id: '4bf92f' },
    { msg: '', level: 40, foreign: 'json' },
  )
  expect(new Selector(log).select({ ...EVERYTHING, search }).map((entry) => entry.index)).toEqual(indexes)
})

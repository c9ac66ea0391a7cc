import { expect, test } from 'vitest'
import { EVERYTHING, formatAddress, parseAddress, Selector, type View } from '../../../../../src/cli/html/page/view.js'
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
  const place = { top: 1, current: 0, open: [0, 3] }
  expect(new Selector(log).select(view).map((entry) => entry.index)).toEqual(indexes)
  expect(parseAddress(log, formatAddress(log, view, place))).toEqual([view, place])
})

test('an address that does not fit the log shows everything', () => {
  expect(parseAddress(log, 'from=x&to=99999&at=77&top=-1&open=length.9&hide=gone&%zz')).toEqual([
    EVERYTHING,
    { top: 0, current: undefined, open: [] },
  ])
})

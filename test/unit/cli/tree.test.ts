import { expect, test } from 'vitest'
import { Forest } from '../../../src/cli/tree/forest.js'
import { file, line, read, START } from './logs.js'

const begin = (ms: number, name: string, id: number, parent?: number, context?: object) =>
  line({ msg: `▸ ${name}`, span: { id, parent, name }, context }, ms)
const end = (ms: number, name: string, id: number, more: object = {}) =>
  line({ msg: `◂ ${name} done`, span: { id, name }, duration: 1, ...more }, ms)

function draw(...lines: string[]) {
  const notices: string[] = []
  const forest = new Forest((text) => notices.push(text))
  const early = read(lines.map((text) => file(text)).join('')).items.flatMap((item) => forest.add(item))
  const shown = [...early, ...forest.end()].map(({ record, branch }) =>
    `${branch?.first ?? ''}${record?.msg ?? `${record?.caption} ${record?.value}`}`.trimStart(),
  )
  return { shown, notices, early }
}

test('requests that run at once each get their tree, with the lines of pino', () => {
  const [a, b] = [
    { id: 'a', service: 's' },
    { id: 'b', service: 's' },
  ]
  const { shown } = draw(
    begin(0, 'A', 1, undefined, a),
    begin(1, 'B', 2, undefined, b),
    begin(2, 'query', 3, 1, a),
    line({ msg: 'in b', context: { ...b, user: 7 } }, 3),
    JSON.stringify({ level: 30, time: START + 4, pid: 1, hostname: 'ci', id: 'a', msg: 'pino' }),
    line('in none', 5),
    end(6, 'B', 2),
    end(7, 'query', 3),
    line({ msg: 'in a', context: a }, 8),
    end(9, 'A', 1),
  )
  expect(shown).toEqual([
    'in none',
    ...['▸ B done', '+2ms └─ in b'],
    ...['▸ A done', '+2ms ├─ ▸ query done', '+4ms │  └─ pino', '+8ms └─ in a'],
  ])
})

test('a record that fits several spans goes to the one around them, or to none', () => {
  const { shown } = draw(
    begin(0, 'A', 1),
    begin(0, 'x', 2, 1),
    begin(0, 'y', 3, 1),
    line('one'),
    begin(0, 'B', 4),
    line('two'),
  )
  expect(shown).toEqual([
    'two',
    '▸ A (no end)',
    '+0ms ├─ ▸ x (no end)',
    '+0ms ├─ ▸ y (no end)',
    '+0ms └─ one',
    '▸ B (no end)',
  ])
})

test('an error is shown in the innermost span that it ended', () => {
  const { shown } = draw(
    begin(0, 'A', 1),
    begin(0, 'x', 2, 1),
    end(1, 'x', 2, { error: 'no' }),
    end(1, 'A', 1, { error: 'no' }),
  )
  expect(shown).toEqual(['▸ A done (threw)', '+0ms └─ ▸ x done (threw)', '+1ms    └─ threw no'])
})

test('a span may outlive its parent, lack its start, or have its id used again', () => {
  expect(draw(begin(0, 'A', 1), begin(0, 'x', 2, 1), end(1, 'A', 1), end(2, 'x', 2)).shown).toEqual([
    '▸ A done',
    '+0ms └─ ▸ x done',
  ])
  expect(draw(end(5, 'A', 1, { duration: 1e300 })).early).toMatchObject([{ time: START + 5 }])
  expect(draw(end(5, 'A', 1)).early).toMatchObject([{ time: START + 4 }])
  expect(draw(begin(0, 'A', 1), begin(1, 'A', 1), end(2, 'A', 1)).shown).toEqual(['▸ A (no end)', '▸ A done'])
})

test('beyond the bound, the oldest trees are shown as far as they have come', () => {
  const { shown, early, notices } = draw(...Array.from({ length: 2005 }, (_, n) => begin(n, `${n}`, n + 1)))
  expect([early.length, shown.length, shown[0]]).toEqual([5, 2005, '▸ 0 (goes on)'])
  expect(notices).toEqual([expect.stringContaining('2,000 open spans')])
})

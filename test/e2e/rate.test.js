import { expect, test } from 'vitest'
import { folder, node, records } from '../support/child.js'

const HEAD = `const createDebug = require('debugprint'), [a, b] = ['a', 'b'].map((name) => createDebug(name))
let now = 1e12; Date.now = () => now
const log = (debug, count) => { for (let n = 0; n < count; n++) debug('%d', n) }\n`

async function run(code, env) {
  const cwd = folder({ 'app.cjs': HEAD + code })
  const result = await node(['app.cjs'], {
    cwd,
    env: { DEBUG: '*', DEBUG_RATE: '2', DEBUG_TRANSPORT: 'ndjson', ...env },
  })
  const shown = records(result.stdout).map(({ namespace, msg, dropped }) => `${namespace} ${dropped ? -dropped : msg}`)
  return { ...result, shown }
}

test('each namespace has its own rate, and counts what it left out when its second is over', async () => {
  const { shown } = await run(`log(a, 5); log(createDebug('a'), 1); log(b, 2); now += 1000; log(a, 1)`)
  expect(shown).toEqual(['a 0', 'a 1', 'b 0', 'b 1', 'a -4', 'a 0'])
})

test.each([
  ['a normal end', '', 0],
  ['process.exit', 'process.exit(3)', 3],
  ['a throw', 'throw new Error()', 1],
  ['a flush', `createDebug.flush().then(() => process.kill(process.pid, 'SIGKILL'))`, null],
  ['a quiet second', `setTimeout(() => process.kill(process.pid, 'SIGKILL'), 1200)`, null],
])('the count arrives after %s', async (_, ending, exitCode) => {
  const { shown, code } = await run(`log(a, 5); ${ending}`)
  expect([shown, code]).toEqual([['a 0', 'a 1', 'a -3'], exitCode])
})

test("records from the program's exit listeners are counted too", async () => {
  const { shown } = await run(`log(a, 3); process.on('exit', () => log(a, 2))`)
  const counts = shown.slice(2).map((line) => Number(line.slice('a '.length)))
  expect(counts.reduce((sum, count) => sum + count)).toBe(-3)
})

test('the history gets all, and dumps those that were left out', async () => {
  const { shown } = await run('log(a, 4); createDebug.dump()', { DEBUG_HISTORY: '*' })
  expect(shown.filter((line) => line.startsWith('a '))).toEqual(['a 0', 'a 1', 'a 2', 'a 3', 'a -2'])
})

test("a logger's rate wins over the global one", async () => {
  const { shown } = await run('a.update({ rate: 1 }); b.update({ rate: Infinity }); log(a, 2); log(b, 3)')
  expect(shown).toEqual(['a 0', 'b 0', 'b 1', 'b 2', 'a -1'])
})

test('no count is lost among more namespaces than are remembered', async () => {
  const { shown } = await run(`for (let n = 0; n < 2500; n++) log(createDebug('n' + n), 3)`)
  expect(shown.filter((line) => line.endsWith(' -1'))).toHaveLength(2500)
})

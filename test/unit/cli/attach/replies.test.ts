import { expect, test } from 'vitest'
import { repliesIn } from '../../../../src/cli/attach/connection.js'
import { formatStack } from '../../../../src/cli/attach/frames.js'
import { formatProcesses } from '../../../../src/cli/attach/processes.js'
import { asHistoryRecords } from '../../../../src/cli/attach/watch.js'

test('replies are the same wherever the chunks are cut, and a cut-off last line is left out', async () => {
  const sent = Buffer.from('{"msg":"é!"}\n!{"type":"live"}\n!{"type":"hung"}\n{"a":1}\n{"b":2}\n{"torn":')
  for (let cut = 0; cut <= sent.length; cut++) {
    let seen = ''
    for await (const reply of repliesIn([sent.subarray(0, cut), sent.subarray(cut)])) {
      seen += reply.type === 'records' ? reply.bytes : `<${reply.type}>`
    }
    expect(seen).toBe('{"msg":"é!"}\n<live><hung>{"a":1}\n{"b":2}\n')
  }
})

test('lines of the history become records, marked or not', () => {
  expect(asHistoryRecords(Buffer.from('*"msg":"é$1"}\n{"value":{}}\n')).toString()).toBe(
    '{"msg":"é$1","history":true}\n{"value":{},"history":true}\n',
  )
})

test('a frame whose source map is missing keeps its own place, and its name cannot steer a terminal', () => {
  const frames = [{ name: 'a\x1b', url: 'file:///srv/my%20app.js', line: 0, column: 4 }]
  expect(formatStack(7, { type: 'stack', frames, sourceMaps: { [frames[0].url]: 'gone.map' } })).toBe(
    'The main thread of process 7 is\n    at a\\x1B (/srv/my app.js:1:5)\n',
  )
})

test("debugprint's frames are folded above the program's, and stay below them", () => {
  const [own, app] = ['/srv/node_modules/debugprint/dist/engine.cjs', '/srv/app.js']
  const stack = (...urls: string[]) =>
    formatStack(7, {
      type: 'stack',
      frames: urls.map((url) => ({ name: '', url, line: 0, column: 0 })),
      sourceMaps: {},
    })
      .split('\n')
      .slice(1, -1)
  const at = (url: string) => `    at ${url}:1:1`
  expect(stack('node:fs', own, own, 'node:events', app)).toEqual(['    within debugprint', at('node:events'), at(app)])
  expect(stack('node:fs', app, own, app)).toEqual(['node:fs', app, own, app].map(at))
  expect(stack(own, 'node:events')).toEqual([own, 'node:events'].map(at))
})

test('the table of processes is aligned, and cut to the width', () => {
  const address = (pid: number) => ({ pid, entry: '', socket: '' })
  const description = { pid: 7, startedAt: 0, command: 'node a\nvery long command' }
  expect(formatProcesses([{ address: address(7), description }, { address: address(12345) }], 120_000, 30)).toBe(
    '  PID  AGE  COMMAND\n    7   2m  node a\\nvery long…\n12345    ?  (gives no answer)\n',
  )
})

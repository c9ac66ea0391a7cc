import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { checkTransport, defineTransport, renderNdjson, renderPlain, renderPretty } from 'debugprint/transport'
import ndjson from 'debugprint/transports/ndjson'
import plain from 'debugprint/transports/plain'
import pretty from 'debugprint/transports/pretty'
import { describe, expect, test } from 'vitest'
import {
  app,
  fixture,
  folder,
  lines,
  messages,
  node,
  numbered,
  onBun,
  records,
  runtime,
  start,
  undated,
  until,
} from '../support/child.js'

const DEFINE = `import { defineTransport } from 'debugprint/transport';`
const SLEEP = 'await new Promise((resolve) => setTimeout(resolve, 1))'

const MODULES = {
  't.mjs': `${DEFINE} export default defineTransport((record) => console.log(record.msg))`,
  'async.mjs': `${DEFINE} export default defineTransport(async (record) => { ${SLEEP}; console.log(record.msg) })`,
  'abstract.mjs': `import build from 'pino-abstract-transport'
    export default () => build(async (source) => { for await (const record of source) { ${SLEEP}; console.log(record.msg) } })`,
  'stream.cjs': `const { Writable } = require('stream')
    module.exports = async () => new Writable({ write(chunk, _, done) { process.stdout.write(chunk.toString().replace(/.*"msg":"(.*)"}/g, '$1'), done) } })`,
  'compiled.cjs': `exports.__esModule = true; exports.default = require('debugprint/transport').defineTransport((record) => console.log(record.msg))`,
  'typed.ts': `${DEFINE} enum Field { Text = 'msg' }; export default defineTransport((record): void => console.log(record[Field.Text]))`,
}

function through(name, source, count, ending, more) {
  return node([fixture('ending.mjs'), count, ending], {
    cwd: folder({ [name]: source }),
    env: { DEBUG_TRANSPORT: `./${name}`, ...more },
  })
}

describe('a module', () => {
  const cases = Object.keys(MODULES).flatMap((name) => ['normally', 'exit', 'throw'].map((ending) => [name, ending]))
  test.each(cases)('%s prints every record when the program ends by %s', async (name, ending) => {
    const run = await through(name, MODULES[name], 100, ending)
    expect(lines(run.stdout)).toEqual(numbered(100))
    expect(run.stderr).not.toContain('debugprint:')
  })

  test.each(['exit', 'flush-and-kill'])(
    'gets a flood that is larger than its ring, with the ending %s',
    async (ending) => {
      expect(lines((await through('t.mjs', MODULES['t.mjs'], 100_000, ending)).stdout)).toEqual(numbered(100_000))
    },
  )

  test('gets its records while the main thread spins', async () => {
    const run = start(runtime, [fixture('ending.mjs'), 5000, 'spin'], {
      env: { DEBUG_TRANSPORT: fixture('print-transport.mjs') },
    })
    await until(() => run.stdout.endsWith('line 4999"}\n'))
    expect(messages(run.stdout)).toEqual(numbered(5000))
  })

  test('is found by its package name, also with exports for import only', async () => {
    const files = {
      'node_modules/mine/package.json': '{ "type": "module", "exports": { "import": "./t.js" } }',
      'node_modules/mine/t.js': MODULES['t.mjs'],
    }
    const run = await app(`d('x'); await flush(); console.log('done')`, { files, env: { DEBUG_TRANSPORT: 'mine' } })
    expect(run).toMatchObject({ stdout: 'x\ndone\n', stderr: '', code: 0 })
  })

  test('gets the query as its options, and is closed after what exit listeners log', async () => {
    const files = {
      't.mjs': `${DEFINE} export default defineTransport((r) => console.log(r.msg), { async close(options) { ${SLEEP}; console.log(JSON.stringify(options)) } })`,
    }
    const run = await app(`d('a'); process.on('exit', () => d('b'))`, {
      files,
      env: { DEBUG_TRANSPORT: './t.mjs?size=10m&limit.count=3&mkdir=true&id=007' },
    })
    const options = '{"size":"10m","limit":{"count":3},"mkdir":true,"id":"007"}'
    // Bun has no hook behind the exit listeners, so there the module closes first and stderr gets what they log.
    expect([lines(run.stdout), run.stderr]).toEqual(
      onBun ? [['a', options], expect.stringContaining(' app b\n')] : [['a', 'b', options], ''],
    )
  })

  test.each([
    ['an exit listener calls process.exit', `d('a'); process.on('exit', () => process.exit(3))`],
    ['its first record comes from an exit listener', `process.on('exit', () => d('a'))`, 'not on Bun'],
    ['that listener runs for process.exit', `process.on('exit', () => d('a')); process.exit()`],
  ])('is closed when %s', async (_, code, notOnBun) => {
    const files = {
      't.mjs': `${DEFINE} export default defineTransport((r) => console.log(r.msg), { close: () => console.log('closed') })`,
    }
    expect(await app(code, { files, env: { DEBUG_TRANSPORT: './t.mjs' } })).toMatchObject({
      stdout: onBun && notOnBun ? 'a\n' : 'a\nclosed\n',
      stderr: '',
    })
  })

  test('that is a slow stream is awaited by flush', async () => {
    const files = {
      't.cjs': `module.exports = () => new (require('stream').Writable)({ write(chunk, _, done) { setTimeout(() => process.stdout.write(chunk, done), 150) } })`,
    }
    const code = `for (let n = 0; n < 6; n++) { d('line %d', n); await new Promise((resolve) => setTimeout(resolve, 50)) } await flush(); process.kill(process.pid, 'SIGKILL')`
    expect(messages((await app(code, { files, env: { DEBUG_TRANSPORT: './t.cjs' } })).stdout)).toEqual(numbered(6))
  })

  test('that keeps a timer does not keep the program alive', async () => {
    const run = await through('t.mjs', `setInterval(() => {}, 100); ${MODULES['t.mjs']}`, 1, 'normally')
    expect(run).toMatchObject({ stdout: 'line 0\n', stderr: '', code: 0 })
  })

  test.each([
    ['is missing', undefined, /\.\/t\.mjs is neither a format nor a module/],
    [
      'has the wrong export',
      'export const transport = 1',
      /the transport \.\/t\.mjs .*default export is not a function/,
    ],
    [
      'returns no stream',
      'export default (record) => {}',
      /the transport \.\/t\.mjs .*did not return a writable stream/,
    ],
    ['throws as it loads', `throw new Error('no key')`, /the transport \.\/t\.mjs .*no key/],
    ['ends its thread', 'process.exit(9)', /the transport \.\/t\.mjs .*ended its thread/],
  ])('that %s gets a notice, and stderr its records', async (_, source, notice) => {
    const run = await node([fixture('ending.mjs'), 2, 'exit'], {
      cwd: folder(source && { 't.mjs': source }),
      env: { DEBUG_TRANSPORT: './t.mjs' },
    })
    expect(lines(undated(run.stderr))).toEqual([expect.stringMatching(notice), 'app line 0', 'app line 1'])
    expect(run.code).toBe(3)
  })

  test('that fails to start after its ring has filled has every record shown on stderr', async () => {
    const source = `export default () => new Promise((_, reject) => setTimeout(reject, 2000, new Error('no key')))`
    const code = `for (let n = 0; n < 1200; n++) d('line %d %s', n, 'x'.repeat(10_000))`
    const run = await app(code, { files: { 't.mjs': source }, env: { DEBUG_TRANSPORT: './t.mjs' } })
    expect(lines(undated(run.stderr)).map((line) => line.replace(/ x+$/, ''))).toEqual([
      expect.stringContaining('no key'),
      ...numbered(1200).map((line) => `app ${line}`),
    ])
  })

  test.each([
    ['nothing', 'done()', ''],
    ['nothing to its reader', 'done()', '.resume()'],
    ['more than it takes', 'this.push(1); this.push(2); done()', '.resume()'],
  ])('that is an object-mode Transform and pushes %s gets no notice', async (_, push, reader) => {
    const source = `module.exports = () => new (require('stream').Transform)({ objectMode: true,
      transform(text, _, done) { setTimeout(() => { process.stdout.write(text); ${push} }, 5) } })${reader}`
    const run = await through('t.cjs', source, 500, 'exit')
    expect([messages(run.stdout), run.stderr]).toEqual([numbered(500), ''])
  })

  test('whose handler throws gets one notice, and the further records', async () => {
    const source = `${DEFINE} export default defineTransport(({ msg }) => { if (/[02]/.test(msg)) throw new Error('odd only'); console.log(msg) })`
    const run = await through('t.mjs', source, 4, 'normally')
    expect(lines(run.stderr)).toEqual([expect.stringMatching(/\.\/t\.mjs threw.*odd only \(at t\.mjs:1\)/)])
    expect(run).toMatchObject({ stdout: 'line 1\nline 3\n', code: 0 })
  })

  test.each([
    [
      'never finishes',
      `${DEFINE} export default defineTransport(() => new Promise(() => {}))`,
      /no progress for 2 s: 100000 records were not delivered/,
    ],
    ['spins', `${DEFINE} export default defineTransport(() => { for (;;); })`, /no progress for 2 s: 100000 records/],
    ['never starts', 'export default () => new Promise(() => {})', /no progress.*100000 records/],
    [
      'never closes',
      `${DEFINE} export default defineTransport(() => {}, { close: () => new Promise(() => {}) })`,
      /did not finish closing/,
    ],
    [
      'fails',
      `import build from 'pino-abstract-transport'; export default () => build(async (source) => { for await (const r of source) throw new Error('broken') })`,
      /failed.*broken/,
    ],
  ])('that %s gets a notice and stops nothing else', async (_, source, notice) => {
    const run = await through('t.mjs', source, 100_000, 'exit', { DEBUG_TRANSPORT: './t.mjs,ndjson' })
    expect(lines(run.stderr)).toEqual([expect.stringMatching(notice)])
    expect(run.stderr).toContain('./t.mjs')
    expect(messages(run.stdout)).toEqual(numbered(100_000))
    expect(run.code).toBe(3)
  })
})

describe('published transports', () => {
  test('pino-pretty', async () => {
    const run = await node([fixture('ending.mjs'), 500, 'exit'], {
      env: { DEBUG_TRANSPORT: 'pino-pretty?colorize=false' },
    })
    expect(run.stdout.match(/(?<=DEBUG \(\d+\): ).*/g)).toEqual(numbered(500))
    expect(run.stderr).toBe('')
  })

  test('pino-pretty, with a comma in its query', async () => {
    const run = await app(`d('a')`, {
      env: { DEBUG_TRANSPORT: 'pino-pretty?colorize=false&ignore=pid,time,diff,namespace,hostname,ndjson:out' },
    })
    expect([run.stdout, run.stderr, messages(run.read('out'))]).toEqual(['DEBUG: a\n', '', ['a']])
  })

  test('pino-roll', async () => {
    const run = await node([fixture('ending.mjs'), 20_000, 'exit'], {
      env: { DEBUG_TRANSPORT: 'pino-roll?file=logs/log&size=500k&mkdir=true' },
    })
    const names = readdirSync(join(run.cwd, 'logs')).sort()
    expect(names.length).toBeGreaterThan(1)
    expect(names.flatMap((name) => messages(run.read(`logs/${name}`)))).toEqual(numbered(20_000))
    expect(run.stderr).toBe('')
  })
})

describe('our own modules', () => {
  test.each([
    ['pretty', pretty, renderPretty],
    ['plain', plain, renderPlain],
    ['ndjson', ndjson, renderNdjson],
  ])('%s passes checkTransport, and writes what its renderer gives', async (_, transport, render) => {
    const destination = join(folder(), 'out')
    const sent = await checkTransport(transport, { destination, useColors: false })
    expect(readFileSync(destination, 'utf8')).toBe(sent.map((record) => `${render(record)}\n`).join(''))
  })

  test('load by name', async () => {
    const run = await app(`d({ a: 1 }, 'cart')`, {
      env: { DEBUG_TRANSPORT: 'debugprint/transports/plain?time=none,debugprint/transports/ndjson' },
    })
    expect([run.stderr, records(run.stdout)[0].value]).toEqual(['app « cart » { a: 1 }\n', { a: 1 }])
  })

  test('work under pino', async () => {
    const run = await app(
      `import pino from 'pino'; pino({ transport: { target: 'debugprint/transports/ndjson' } }).info('hello')`,
    )
    expect(messages(run.stdout)).toEqual(['hello'])
  })
})

describe('checkTransport', () => {
  test.each([
    ['a wrong export', {}, /at its start: its default export is not a function/],
    [
      'a handler that expects msg',
      defineTransport((record) => record.msg.length),
      /at a value without a caption: .*length/,
    ],
    ['a stall', defineTransport(({ msg }) => msg === 'flood 70' && new Promise(() => {})), /at a flood: no progress/],
    [
      'a failing close',
      defineTransport(() => {}, { close: () => Promise.reject(new Error('busy')) }),
      /at closing: busy/,
    ],
  ])('names %s', async (_, transport, message) => {
    await expect(checkTransport(transport)).rejects.toThrow(message)
  })

  test('takes a path', async () => {
    const files = { 't.mjs': `${DEFINE} export default defineTransport(() => {})` }
    const run = await app(
      `import { checkTransport } from 'debugprint/transport'; console.log((await checkTransport('./t.mjs')).length > 5000)`,
      { files },
    )
    expect(run.stdout).toBe('true\n')
  })
})

describe('a function', () => {
  test('has the record before the call returns, and one of its own', async () => {
    const run = await app(
      `configure({ transports: [(r) => { r.value.a = 2 }, (r) => console.log(r.value.a), 'plain'] }); d({ a: 1 }); console.log('after')`,
    )
    expect([run.stdout, undated(run.stderr)]).toEqual(['1\nafter\n', 'app { a: 1 }\n'])
  })

  test.each([`(r) => d('saw ' + r.msg)`, `async (r) => { await null; d('saw ' + r.msg) }`])(
    'that logs does not recurse: %s',
    async (handler) => {
      const run = await app(`configure({ transports: ['plain', ${handler}] }); d('a'); await flush(); d('b')`)
      expect(lines(undated(run.stderr))).toEqual(['app a', 'app saw a', 'app b', 'app saw b'])
    },
  )

  test.each(['function ship() {', 'async function ship() {'])('that throws gets one notice: %s', async (head) => {
    const run = await app(`configure({ transports: [${head} throw new Error('down') }] }); d('a'); d('b')`)
    expect(run).toMatchObject({ code: 0, stderr: 'debugprint: the transport function ship failed: Error: down\n' })
  })

  test('is awaited by flush', async () => {
    const run = await app(
      `configure({ transports: [async (r) => { ${SLEEP}; console.log(r.msg) }] }); d('x'); await flush(); console.log('done')`,
    )
    expect(run.stdout).toBe('x\ndone\n')
  })
})

// The filter in front of a transport.
import { join } from 'node:path'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { app, fixture, folder, lines, messages, node, records, undated } from '../support/child.js'

const NAMES = ['shop', 'shop:http', 'shop:db', 'mail']
const LOG_ALL = `for (const name of ${JSON.stringify(NAMES)}) createDebug(name)(name);`
const run = (transport, code = LOG_ALL, more = {}) =>
  app(code, { env: { DEBUG: '*', DEBUG_TRANSPORT: transport, ...more } })
const shown = ({ stderr }) => lines(undated(stderr)).map((line) => line.split(' ')[0])

describe('in DEBUG_TRANSPORT', () => {
  test.each([
    ['[shop:http]', ['shop:http']],
    ['[shop:*]', ['shop', 'shop:http', 'shop:db']],
    [' [ shop:*, -shop:db mail ] ', ['shop', 'shop:http', 'mail']],
    ['[-shop:db,-mail]', ['shop', 'shop:http']],
    ['[other]', []],
  ])('%s narrows one transport and not the next', async (filter, expected) => {
    const ended = await run(`${filter}plain,ndjson:all[1].log`)
    expect([shown(ended), messages(ended.read('all[1].log'))]).toEqual([expected, NAMES])
  })

  test('it switches nothing on', async () => {
    expect(shown(await run('[shop:*]plain', LOG_ALL, { DEBUG: 'shop:db,mail' }))).toEqual(['shop:db'])
  })

  test('files, modules and rolling logs stay open while loggers take turns', async () => {
    const list = `[shop]ndjson:a,[mail]${fixture('print-transport.mjs')}?x=1,2,[shop:db,shop:http]rolling:b?keep=1`
    const ended = await run(
      list,
      `let threads = 0; process.on('worker', () => threads++); ${LOG_ALL} ${LOG_ALL} await flush(); process.exitCode = threads`,
    )
    expect([ended.stderr, ended.code]).toEqual(['', 2])
    expect([ended.read('a'), ended.stdout, ended.read('b')].map(messages)).toEqual([
      ['shop', 'shop'],
      ['mail', 'mail'],
      ['shop:http', 'shop:db', 'shop:http', 'shop:db'],
    ])
  })

  test.each([
    ['[mail]no-such-module,[shop]plain', ['shop', 'mail']],
    ['[mail]ndjson:app.mjs/x,[shop]plain', ['shop', 'mail']],
    ['[shop', NAMES],
    ['[shop]', NAMES],
    ['[]plain', NAMES],
  ])('%s gets a notice, and stderr the records that were meant for it', async (list, expected) => {
    const all = shown(await run(list))
    expect([all.filter((name) => name !== 'debugprint:'), all.length]).toEqual([expected, expected.length + 1])
  })

  test('a dump is narrowed too, below its first line', async () => {
    const ended = await run('[mail]ndjson:a,[-debugprint,-mail]ndjson:b', `${LOG_ALL} createDebug.dump()`, {
      DEBUG: '',
      DEBUG_HISTORY: '*',
    })
    const namespaces = (name) => records(ended.read(name)).map(({ namespace }) => namespace)
    expect([namespaces('a'), namespaces('b')]).toEqual([
      ['debugprint', 'mail'],
      ['shop', 'shop:http', 'shop:db'],
    ])
  })

  test("compat's loggers match as in npm debug", async () => {
    const code = `import debug from 'debugprint/compat'; debug('shop')('a'); debug('shop:db')('b')`
    expect(shown(await run('[shop:*]plain', code))).toEqual(['shop:db'])
  })
})

describe('in code', () => {
  const CONFIGURE = `configure({ filter: '*', transports: [
    { filter: 'mail', transport: (record) => console.log('function', record.msg) },
    { filter: 'shop:*', transport: '[-shop:db,-shop]ndjson' }] });`
  const expectNarrowed = ({ stdout }) =>
    expect(lines(stdout)).toEqual([expect.stringContaining('"msg":"shop:http"'), 'function mail'])

  test('it goes around a function, a string and another filter', async () => {
    expectNarrowed(await app(CONFIGURE + LOG_ALL))
  })

  test('and so in the build for pages', async () => {
    const cwd = folder({ 'page.js': `import createDebug, { configure } from 'debugprint'; ${CONFIGURE} ${LOG_ALL}` })
    await build({
      entryPoints: [join(cwd, 'page.js')],
      bundle: true,
      platform: 'browser',
      outfile: join(cwd, 'all.cjs'),
    })
    expectNarrowed(await node(['all.cjs'], { cwd }))
  })

  test('it goes around a module, and follows a renamed logger', async () => {
    const ended = await app(
      `configure({ filter: '*', transports: [{ filter: 'mail', transport: { module: ${JSON.stringify(fixture('print-transport.mjs'))} } }] })
       d('before'); d.update({ prefix: 'mail' }); d('after')`,
    )
    expect([ended.stderr, messages(ended.stdout)]).toEqual(['', ['after']])
  })

  test('a malformed one throws', async () => {
    const ended = await app(
      `for (const bad of ['[a', { filter: 1, transport: 'plain' }, { filter: 'a' }, { filter: '', transport: 'plain' }, { filter: 'a', transport: 'nothing' }])
         try { configure({ transports: [bad] }) } catch (error) { console.log(error.name) }`,
    )
    expect(lines(ended.stdout)).toEqual(Array(5).fill('TypeError'))
  })
})

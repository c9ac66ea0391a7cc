import { once } from 'node:events'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { folder, home, node, start, until } from '../support/child.js'
import { installProject, tool } from './projects.js'
import { codeUnder } from './recipes.js'

const WebSocket = createRequire(import.meta.url)(tool('ws'))

test('a debug console that listens through the inspector gets records by the recipe', async () => {
  const cwd = folder({
    'debug-console.mjs': codeUnder('runtimes', "An editor's debug console")[0],
    'app.mjs': `import createDebug from 'debugprint'; import compat from 'debugprint/compat'
      createDebug('app')({ total: 90 }, 'cart'); compat('app')('100%% %s', 'done'); process.stdin.resume()`,
  })
  const run = start(process.execPath, ['--inspect=127.0.0.1:0', '--import', './debug-console.mjs', 'app.mjs'], { cwd })
  await until(() => run.stderr.includes('100% done'))

  const editor = new WebSocket(/ws:\/\/127\.0\.0\.1\S+/.exec(run.stderr)[0])
  onTestFinished(() => editor.terminate())
  const shown = []
  editor.on('message', (text) => {
    const { method, params } = JSON.parse(text)
    if (method === 'Runtime.consoleAPICalled') shown.push(params.args[0].value)
  })
  await once(editor, 'open')
  editor.send(JSON.stringify({ id: 1, method: 'Runtime.enable' }))
  await until(() => shown.length === 2)
  expect(shown).toEqual([expect.stringContaining('app « cart » { total: 90 }'), expect.stringContaining('100% done')])
})

test("every entry's types work without @types/node", async () => {
  const source = `import createDebug from 'debugprint'; import compat from 'debugprint/compat'; import 'debugprint/register'
    import { capture } from 'debugprint/testing'; import { checkTransport, defineTransport } from 'debugprint/transport'
    import pretty from 'debugprint/transports/pretty'; import plain from 'debugprint/transports/plain'; import ndjson from 'debugprint/transports/ndjson'
    export const used = [createDebug('a'), compat('a'), capture, checkTransport, pretty({ destination: 2 }), plain(), ndjson()]
    // @ts-expect-error
    defineTransport((record) => record.noSuchField)`
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', lib: ['es2022'], types: [] }
  const files = { 'a.mts': source, 'b.cts': source, 'tsconfig.json': JSON.stringify({ compilerOptions }) }
  const { cwd } = await installProject('npm', { dependencies: { debugprint: '*' } }, files)
  const run = await node([join(home, 'node_modules/typescript/bin/tsc')], { cwd })
  expect([run.stdout, run.code]).toEqual(['', 0])
})

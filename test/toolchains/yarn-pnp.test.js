// Under Yarn's Plug'n'Play there is no node_modules: packages stay in zip files, which only Yarn's own hooks can read.
import { readFileSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { lines, messages, numbered, undated } from '../support/child.js'
import { installProject } from './projects.js'

const PRINT = 'defineTransport((record) => console.log(JSON.stringify(record)))'
let project

beforeAll(async () => {
  project = await installProject(
    'Yarn PnP',
    { dependencies: { debugprint: '*', 'esm-transport': 'file:./esm-transport' } },
    {
      'ending.mjs': readFileSync('test/fixtures/ending.mjs'),
      'app.cjs': `require('debugprint')('app')('line 0')`,
      'local.cjs': `const { defineTransport } = require('debugprint/transport'); module.exports = ${PRINT}`,
      'local.mjs': `import { defineTransport } from 'debugprint/transport'; export default ${PRINT}`,
      'esm-transport/package.json': JSON.stringify({
        name: 'esm-transport',
        version: '1.0.0',
        exports: { import: './index.mjs' },
        peerDependencies: { debugprint: '*' },
      }),
      'esm-transport/index.mjs': `import { defineTransport } from 'debugprint/transport'; export default ${PRINT}`,
    },
  )
})

test.each(['./local.cjs', './local.mjs', 'esm-transport', 'debugprint/transports/ndjson'])(
  'the transport module %s loads under Yarn PnP',
  async (transport) => {
    for (const program of [['app.cjs'], ['ending.mjs', 1, 'exit']]) {
      const run = await project.node(program, { DEBUG_TRANSPORT: transport })
      expect(run.stderr).not.toContain('debugprint:')
      expect(messages(run.stdout)).toEqual(['line 0'])
    }
  },
)

test('a flood reaches a file and stderr under Yarn PnP', async () => {
  const run = await project.node(['ending.mjs', 20_000, 'exit'], { DEBUG_TRANSPORT: 'plain,ndjson:out' })
  expect(messages(run.read('out'))).toEqual(numbered(20_000))
  expect(lines(undated(run.stderr)).filter((line) => line.startsWith('app line'))).toHaveLength(20_000)
})

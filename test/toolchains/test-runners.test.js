import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folder, home, node, records } from '../support/child.js'
import { folderWith, tool } from './projects.js'
import { cellUnder, codeUnder } from './recipes.js'

const TO_FILE = { DEBUG: 'app,express:*', DEBUG_TRANSPORT: 'ndjson:out', DEBUG_REDACT: 'password' }
const REDACTED = { password: { $js: 'redacted' } }

function expectRecordsOfBoth(run) {
  expect(run.code, run.stdout + run.stderr).toBe(0)
  const logged = records(run.read('out'))
  expect(logged.map((record) => record.namespace)).toContain('express:application')
  expect(logged.find((record) => record.namespace === 'app').value).toEqual(REDACTED)
}

describe('Jest', () => {
  function jest(config, body, env = TO_FILE) {
    const cwd = folderWith(['jest-environment-jsdom'], {
      'package.json': '{}',
      'jest.config.cjs': config,
      'a.test.js': `test('logs', () => { ${body} })`,
    })
    return node([tool('jest/bin/jest.js')], { cwd, env })
  }
  const LOG_SECRET = `require('debugprint')('app')({ password: 'hunter2' })`

  test.each(['node', 'jsdom'])('gives compat to dependencies by the recipe, in the %s environment', async (name) => {
    const [config] = codeUnder('migrating', 'Jest')
    const body = `require('express4')(); require('debug')('app')({ password: 'hunter2' })`
    expectRecordsOfBoth(await jest(`${config}\nmodule.exports.testEnvironment = '${name}'`, body))
  })

  test('loads the engine for a test that is an ES module', async () => {
    const cwd = folder({
      'package.json': JSON.stringify({ type: 'module' }),
      'a.test.js': `import create from 'debugprint'; test('logs', () => { create('app')({ password: 'hunter2' }) })`,
    })
    const run = await node(['--experimental-vm-modules', tool('jest/bin/jest.js')], { cwd, env: TO_FILE })
    expect([run.code, records(run.read('out')).map(({ value }) => value)]).toEqual([0, [REDACTED]])
  })

  test('is out of reach for register, which says so in a setup file', async () => {
    const run = await jest(
      `module.exports = { setupFiles: ['debugprint/register'] }`,
      `require('debug')('app')('text')`,
    )
    expect(run.stdout + run.stderr).toContain('debugprint: register cannot replace npm debug here')
    expect([run.stderr, run.code]).toEqual([expect.stringContaining('Z app text'), 0])
  })

  test('with jsdom redacts, shows clean lines, and says once that a file cannot be written', async () => {
    const run = await jest(`module.exports = { testEnvironment: 'jsdom' }`, `${LOG_SECRET}; ${LOG_SECRET}`)
    // Jest quotes the test's source beside each console.error.
    const output = (run.stdout + run.stderr).replace(/^.*\d \|.*$/gm, '')
    expect(output.match(/^\s*app { password: \[redacted\] } \+\d+m?s$/gm)).toHaveLength(2)
    expect(output.match(/debugprint: DEBUG_TRANSPORT=ndjson:out is ignored/g)).toHaveLength(1)
    expect(output).not.toMatch(/hunter2|%c|color:/)
  })

  test("with jsdom writes a file when it is asked for Node's build", async () => {
    const setting = cellUnder('runtimes', "Without Node's modules", 'Jest with jsdom')
    const run = await jest(`module.exports = { testEnvironment: 'jsdom', ${setting} }`, LOG_SECRET)
    expect(records(run.read('out'))).toMatchObject([{ value: REDACTED }])
  })
})

test.each(['forks', 'threads'])('vitest gives compat to dependencies by the recipe, with the pool %s', async (pool) => {
  const cwd = folder({
    'package.json': '{}',
    'vitest.config.mjs': codeUnder('migrating', 'vitest')[0],
    'a.test.mjs': `import debug from 'debug'; import express from 'express4'; import { test } from 'vitest'
      test('logs', () => { express(); debug('app')({ password: 'hunter2' }) })`,
  })
  const vitest = join(home, 'node_modules/vitest/vitest.mjs')
  expectRecordsOfBoth(await node([vitest, 'run', `--pool=${pool}`], { cwd, env: TO_FILE }))
})

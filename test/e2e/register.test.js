import { expect, test } from 'vitest'
import { app, folder, node, records } from '../support/child.js'
import { PRELOADED } from '../support/programs.js'

const env = { DEBUG: '*', DEBUG_TRANSPORT: 'ndjson' }

test.each(PRELOADED)('with %s, %s gives NDJSON', async (flag, name, namespace, source) => {
  const run = await node([flag, 'debugprint/register', name], { cwd: folder({ [name]: source }), env })
  expect(records(run.stdout).map((record) => record.namespace)).toContain(namespace)
  expect(run).toMatchObject({ stderr: '', code: 0 })
})

test("a dependency's lines carry the context", async () => {
  const run = await app(`import express from 'express4'; withContext({ id: 1 }, () => express())`, {
    flags: ['--import', 'debugprint/register'],
    env,
  })
  expect(records(run.stdout).find((record) => record.namespace === 'express:application').context).toEqual({ id: 1 })
})

// `register` in place of the forks of npm debug that the root project does not have.
import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folder, messages } from '../support/child.js'
import { expectSameOutput, withRegister } from '../support/forks.js'
import { folderWith, tool } from './projects.js'

const ENV = { DEBUG: 'app*' }
const AS_RECORDS = { ...ENV, DEBUG_TRANSPORT: 'ndjson:stderr' }

describe('weald', () => {
  const cwd = () =>
    folderWith(['weald'], {
      'app.mjs': `import weald from 'weald'; import { format } from 'weald/format'
        weald.formatters.p = (peer) => peer.id
        const d = weald('app', { onLog: (...args) => console.log(format(...args)) }); d('dialled %p in %d ms', { id: 'Qm1' }, 5)
        d.extend('sub')('%o', { a: 1 }); weald.disable(); d('off'); console.log(weald.enabled('app'))`,
    })

  test('gives the same lines, also to onLog', () => expectSameOutput(cwd(), ENV))

  test('gives records, and onLog still gets its lines', async () => {
    const { stdout, stderr } = await withRegister(cwd(), AS_RECORDS)
    expect(messages(stderr)).toEqual(['dialled Qm1 in 5 ms', '{ a: 1 }'])
    expect(stdout).toMatch(/^\S+Z app dialled Qm1 in 5 ms\nfalse\n$/)
  })
})

describe('obug 1', () => {
  function cwd() {
    const path = folder({
      'app.mjs': `import obug, { createDebug, formatArgs, log } from 'obug'
        obug.formatters.h = (n) => n.toString(16); const d = createDebug('app'); d('%h %o', 255, { a: 1 }); d.extend('sub')('child')
        console.log(obug.enabled('app'), obug.names, typeof formatArgs, typeof log)`,
    })
    mkdirSync(join(path, 'node_modules'))
    symlinkSync(tool('obug1'), join(path, 'node_modules/obug'))
    return path
  }

  test('gives the same lines', () => expectSameOutput(cwd(), ENV))

  test('gives records', async () => {
    expect(messages((await withRegister(cwd(), AS_RECORDS)).stderr)).toEqual(['ff { a: 1 }', 'child'])
  })
})

// Programs that can be attached to, and their viewers. Each test has a temp folder of its own.
import { once } from 'node:events'
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import { cli, folder, PRELUDE, runtime, start, until } from './child.js'

/** Evaluates each line of its input, prints the result behind `=`, and ends with its input. */
const OBEYING = `import { execSync } from 'node:child_process'; import fs from 'node:fs'; import { createInterface } from 'node:readline'; const db = createDebug('shop:db'), http = createDebug('shop:http')
function spin(done) { while (!done()); }
createInterface({ input: process.stdin }).on('line', async (line) => console.log('=' + JSON.stringify((await eval(line)) ?? null)))`
/** The line of app.mjs on which `spin` stands. */
export const SPIN_LINE = 3

export function workplace() {
  const TMPDIR = mkdtempSync(join(tmpdir(), 'attach-'))
  onTestFinished(() => rmSync(TMPDIR, { recursive: true, force: true }))
  const socketFolder = join(TMPDIR, `debugprint-${process.geteuid()}`)
  const sockets = () => (existsSync(socketFolder) ? readdirSync(socketFolder) : [])
  const command = (args, options) =>
    start(process.execPath, [cli, ...args.map(String)], { env: { TMPDIR }, ...options })

  return {
    TMPDIR,
    socketFolder,
    sockets,
    command,
    /** Starts a program, and waits for its socket. `ask(code)` resolves with what the code gives within it. */
    async program({ env, launcher = [runtime], listens = true } = {}) {
      const cwd = folder({ 'app.mjs': PRELUDE + OBEYING })
      const run = start(launcher[0], [...launcher.slice(1), 'app.mjs'], {
        cwd,
        env: { DEBUG: undefined, DEBUG_ATTACH: '1', TMPDIR, ...env },
      })
      const { pid } = run.child
      let asked = 0
      const answers = () => run.stdout.match(/(?<=^=).*(?=\n)/gm) ?? []
      const ask = async (code) => {
        const at = asked++
        run.child.stdin.write(`${code}\n`)
        await until(() => answers().length > at)
        return JSON.parse(answers()[at] ?? 'null')
      }
      const socket = () => sockets().find((name) => name.startsWith(`${pid}-`))
      if (listens) await until(socket)
      return Object.assign(run, {
        pid,
        ask,
        socket: listens && join(socketFolder, socket()),
        async waitFor(code) {
          while (!(await ask(code))) await sleep(10)
        },
        finish: () => run.child.stdin.end() && run.ended,
      })
    },
    /** Starts `debugprint attach`, and waits until its namespaces are on. */
    async viewer(...args) {
      const run = command(['attach', ...args])
      await until(() => run.stderr.includes('watching'))
      return run
    },
  }
}

/** A connection to a program's socket that is not the command's. `text` is what came back. */
export async function rawClient(path) {
  const socket = connect(path).on('error', () => {})
  const client = { socket, text: '', closed: new Promise((resolve) => socket.on('close', resolve)) }
  socket.setEncoding('utf8').on('data', (text) => {
    client.text += text
  })
  onTestFinished(() => socket.destroy())
  await once(socket, 'connect')
  return client
}

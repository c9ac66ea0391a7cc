// Runs programs against the packed package.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { inject, onTestFinished } from 'vitest'

export const home = inject('home')
/** What runs the programs: this Node, unless the project names another runtime. */
export const runtime = inject('runtime') ?? process.execPath
export const onBun = basename(runtime) === 'bun'
export const cli = join(home, 'node_modules/debugprint/dist/cli.js')
export const fixture = (name) => join(home, 'fixtures', name)

/** The start of most test programs: `d` is a logger of the namespace `app`. */
export const PRELUDE = `import createDebug, { configure, flush, withContext } from 'debugprint'; const d = createDebug('app');\n`

/** A new folder that has the package installed, holding `files`. */
export function folder(files = {}) {
  const path = mkdtempSync(join(home, 'case-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true })
    writeFileSync(join(path, name), content)
  }
  return path
}

/** Starts a command. `stdout` and `stderr` grow as it writes, and `ended` resolves with the same object. */
export function start(command, args, { env, cwd = folder(), input, ...options } = {}) {
  const child = spawn(command, args, { cwd, env: { PATH: process.env.PATH, DEBUG: 'app', ...env }, ...options })
  const run = { child, cwd, stdout: '', stderr: '', read: (name) => readFileSync(join(cwd, name), 'utf8') }
  for (const name of ['stdout', 'stderr']) {
    child[name]?.setEncoding('utf8').on('data', (text) => {
      run[name] += text
    })
  }
  child.stdin?.on('error', () => {})
  if (input !== undefined) child.stdin.end(input)
  run.ended = once(child, 'close').then(([code, signal]) => Object.assign(run, { code, signal }))
  onTestFinished(() => child.kill('SIGKILL'))
  return run
}

export const node = (args, options) => start(runtime, args, options).ended

/** Runs `code` as app.mjs, behind the prelude. */
export function app(code, { files, flags = [], ...options } = {}) {
  return node([...flags, 'app.mjs'], { cwd: folder({ 'app.mjs': PRELUDE + code, ...files }), ...options })
}

const shellEnv = (env) => ({ NODE: runtime, FIXTURES: fixture(''), CLI: cli, SHELL: '/bin/bash', ...env })

/** Runs a line of bash, for real pipes and redirections. It has $NODE, $FIXTURES and $CLI. */
export function shell(line, { env, ...options } = {}) {
  return start('bash', ['--norc', '-o', 'pipefail', '-c', line], { env: shellEnv(env), ...options }).ended
}

/** The same on a terminal. All that it shows is in `stdout`. */
export async function onTerminal(line, { env, columns = 80, ...options } = {}) {
  const args = ['-qefc', `stty cols ${columns} -onlcr; ${line}`, '/dev/null']
  return start('script', args, { env: shellEnv(env), ...options }).ended
}

/** Waits until `condition` holds. The test's own timeout ends a wait in vain. */
export async function until(condition) {
  let over = false
  onTestFinished(() => {
    over = true
  })
  while (!over && !condition()) await sleep(10)
}

export const lines = (text) => text.split('\n').filter(Boolean)
export const records = (text) => lines(text).map((line) => JSON.parse(line))
export const messages = (text) => records(text).map((record) => record.msg)
export const numbered = (count) => Array.from({ length: count }, (_, n) => `line ${n}`)
export const undated = (text) => text.replace(/\d{4}-\d\d-\d\dT[\d:.]{12}Z /g, '')
export const uncolored = (text) => text.replace(/\x1b\[[\d;]*m/g, '')

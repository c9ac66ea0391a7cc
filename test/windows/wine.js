// Runs programs on Node for Windows, under Wine, against the packed package. The counterpart of ../support/child.js.
import { closeSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { cli, fixture, folder, home, PRELUDE, start } from '../support/child.js'
import { NODE_EXE, WINE_ENV, windowsPath } from './install-wine.js'

export { DRIVE_C, windowsPath } from './install-wine.js'
export const windowsCli = windowsPath(cli)
export const windowsFixture = (name) => windowsPath(fixture(name))

const wineEnv = (env) => ({ ...WINE_ENV, CLI: windowsCli, FIXTURES: windowsPath(join(home, 'fixtures')), ...env })

/**
 * Starts a Windows program. `stdout` and `stderr` are what it has written so far, and `ended` resolves with the same
 * object. Both streams are files, because Wine cannot hand a Unix pipe to Node: see `piped`.
 * `fstat` fails on them, though writing works. `cmd` gives files that Windows has opened itself.
 */
function startUnderWine(args, { env, cwd = folder() } = {}) {
  const streams = mkdtempSync(join(home, 'streams-'))
  const paths = { stdout: join(streams, 'stdout'), stderr: join(streams, 'stderr') }
  const descriptors = Object.values(paths).map((path) => openSync(path, 'w'))
  const run = start('wine', args, { cwd, env: wineEnv(env), stdio: ['ignore', ...descriptors] })
  for (const descriptor of descriptors) closeSync(descriptor)
  for (const [name, path] of Object.entries(paths)) {
    Object.defineProperty(run, name, { enumerable: true, get: () => readFileSync(path, 'utf8') })
  }
  return run
}

export const startNode = (args, options) => startUnderWine([NODE_EXE, ...args], options)
export const node = (args, options) => startNode(args, options).ended

/** Runs `code` as app.mjs, behind the prelude. */
export function app(code, { files, flags = [], ...options } = {}) {
  return node([...flags, 'app.mjs'], { cwd: folder({ 'app.mjs': PRELUDE + code, ...files }), ...options })
}

// The parent blocks instead of using a timer, because Node empties the pipes of a child that has ended.
const PIPING_PARENT = `const child = require('child_process').spawn(process.execPath, process.argv.slice(2), { stdio: ['ignore', 'pipe', 'pipe', 'pipe'] })
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(process.env.READER_DELAY ?? 0))
  child.stdout.pipe(process.stdout); child.stderr.pipe(process.stderr); child.stdio[3].pipe(require('fs').createWriteStream('fd3'))
  child.on('exit', (code) => { process.exitCode = code })`

/** Runs Node with Windows pipes as descriptors 1 to 3, unread for `READER_DELAY` ms. The third ends up in the file "fd3". */
export function piped(args, { cwd = folder(), ...options } = {}) {
  writeFileSync(join(cwd, 'piping-parent.cjs'), PIPING_PARENT)
  return node(['piping-parent.cjs', ...args], { cwd, ...options })
}

function writeBatchFile(cwd, line) {
  writeFileSync(join(cwd, 'line.bat'), `@echo off\r\n${line}\r\n`)
  return ['cmd', '/c', 'line.bat']
}

/** Runs a line of cmd, for its pipes and redirections. It has node on its path, %FIXTURES% and %CLI%. */
export function cmd(line, { cwd = folder(), ...options } = {}) {
  return startUnderWine(writeBatchFile(cwd, line), { cwd, ...options }).ended
}

/** The same on a Windows console. `stdout` is what Wine drew on the terminal, and `screen` is the text of it. */
export async function onConsole(line, { env, cwd = folder(), columns = 120 } = {}) {
  const command = `stty cols ${columns} rows 50; wine ${writeBatchFile(cwd, line).join(' ')}`
  const run = await start('script', ['-qefc', command, '/dev/null'], { cwd, env: wineEnv(env) }).ended
  // Wine moves the cursor to the right in place of writing spaces.
  const spaced = run.stdout.replace(/\x1b\[(\d*)C/g, (_, count) => ' '.repeat(count || 1))
  return Object.assign(run, { screen: stripVTControlCharacters(spaced).replaceAll('\r', '') })
}

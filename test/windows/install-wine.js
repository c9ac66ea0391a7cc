// Fetches Node for Windows and makes a Wine prefix for it, once, and keeps that prefix's server up during the tests.
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { installFromCondaForge } from '../conda-forge.js'

const NODE_VERSION = '20.20.0'
const CACHE = resolve('.cache/windows')
const NODE_FOLDER = join(CACHE, `node-${NODE_VERSION}`)
const PREFIX = join(CACHE, 'prefix')

/** A Unix path as Windows programs see it: Wine's drive Z is the root folder. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`

export const NODE_EXE = join(NODE_FOLDER, 'node.exe')
/** Where drive C is, as seen from Unix. */
export const DRIVE_C = join(PREFIX, 'drive_c')
export const WINE_ENV = {
  PATH: process.env.PATH,
  HOME: CACHE,
  LC_ALL: 'C.UTF-8',
  WINEPREFIX: PREFIX,
  WINEPATH: windowsPath(NODE_FOLDER),
  WINEDEBUG: '-all',
  // Without these three, Wine offers to download Mono and Gecko, and writes menu entries for the desktop.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
}

export default async function installWine() {
  if (spawnSync('wine', ['--version']).error) throw new Error("These tests need Wine: Debian's wine and wine64.")
  if (!existsSync(NODE_EXE)) {
    installFromCondaForge(NODE_FOLDER, ['--platform', 'win-64', '--no-deps', `nodejs=${NODE_VERSION}`])
  }
  mkdirSync(PREFIX, { recursive: true })
  // Left to itself the server ends with each program, and the next one would wait for Windows to start again.
  const server = spawn('wineserver', ['--foreground', '--persistent'], { env: WINE_ENV, stdio: 'ignore' })
  const ended = once(server, 'exit')
  const stop = async () => {
    // On this signal the server first ends the programs that still run in its prefix.
    server.kill('SIGINT')
    await ended
  }
  try {
    // The first program also fills an empty prefix. Node refuses to run on Wine's default version of Windows.
    execFileSync('wine', ['winecfg', '-v', 'win10'], { env: WINE_ENV, stdio: 'ignore' })
  } catch (error) {
    await stop()
    throw error
  }
  return stop
}

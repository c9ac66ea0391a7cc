import { resolve } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { permissionFlags, resolutionFlags } from '../../../src/sink/thread-flags.js'

afterEach(() => vi.unstubAllGlobals())

function runWith(execArgv: string[], NODE_OPTIONS = '', more = {}): void {
  vi.stubGlobal('process', { ...process, execArgv, env: { NODE_OPTIONS }, ...more })
}

test('resolution is kept, and preloads and other flags are not', () => {
  runWith(
    ['-r', './preload.cjs', '-C', 'dev', '--inspect', '--preserve_symlinks', '--import=tsx'],
    '--require x --experimental-loader "/my files/\\"a\\".mjs" --conditions=test',
  )
  expect(resolutionFlags('.')).toEqual([
    '--experimental-loader=/my files/"a".mjs',
    '--conditions=test',
    '--conditions=dev',
    '--preserve-symlinks',
  ])
})

test('a relative path is only allowed while it leads to where the program may go', () => {
  const has = (scope: string, path?: string) => scope === 'fs.read' || path === resolve('logs')
  const flags = ['--permission', '--allow-fs-read=*', '--allow-fs-write=logs']
  runWith([...flags, '--allow-fs-write', './elsewhere'], '', { permission: { has } })
  expect(permissionFlags()).toEqual(flags)
})

test('permissions that come from elsewhere forbid a thread', () => {
  runWith(['--experimental-config-file=node.json'], '', { permission: { has: () => true } })
  expect(permissionFlags).toThrow('its permissions must be given as flags')
})

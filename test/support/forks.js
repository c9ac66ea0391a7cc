// Runs one program with a fork of npm debug as it is, and with `register` in its place.
import { expect } from 'vitest'
import { node } from './child.js'

/** With colour a line ends in its diff, and without it starts with its date. */
const timeless = (text) => text.replace(/\d{4}-\S+Z /g, '').replace(/\+\d+(\.\d)?m?s/g, '+diff')

export const withRegister = (cwd, env, file = 'app.mjs') =>
  node(['--import', 'debugprint/register', file], { cwd, env })

export async function expectSameOutput(cwd, env) {
  const [own, ours] = [await node(['app.mjs'], { cwd, env }), await withRegister(cwd, env)]
  expect(own.code, own.stderr).toBe(0)
  expect(own.stderr).toContain('app')
  expect([timeless(ours.stdout), timeless(ours.stderr)]).toEqual([timeless(own.stdout), timeless(own.stderr)])
}

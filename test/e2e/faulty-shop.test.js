// Runs examples/faulty-shop.js as its first lines say.
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { workplace } from '../support/attach.js'
import { folder, lines, start, undated, until } from '../support/child.js'

const SOURCE = readFileSync('examples/faulty-shop.js', 'utf8')

test('the example can be watched, tells where it hangs, and shows what led to its failures', async () => {
  const place = workplace()
  const env = { DEBUG: undefined, DEBUG_HISTORY: '*', DEBUG_ATTACH: '1', PORT: '0', TMPDIR: place.TMPDIR }
  const cwd = folder({ 'shop.mjs': SOURCE })
  const shop = start(process.execPath, ['--import', 'debugprint/register', 'shop.mjs'], { cwd, env })
  await until(() => shop.stdout && place.sockets().length)
  const get = async (path) => (await fetch(/http:\S+/.exec(shop.stdout)[0] + path)).text()

  const viewer = await place.viewer('--filter', 'shop:db')
  expect(await get('/price/tea')).toBe('450\n')
  await until(() => viewer.stdout.includes('found'))
  expect(lines(undated(viewer.stdout))).toEqual([
    expect.stringMatching(/^shop:db looking up tea.*r1/),
    expect.stringMatching(/^shop:db « found » { cents: 450 }.*r1/),
  ])

  expect(await get('/hang?seconds=5')).toBe('gave up\n')
  const loop = SOURCE.split('\n').findIndex((line) => line.includes('while (')) + 1
  await until(() => viewer.stderr.includes('answers again'))
  expect(viewer.stdout).toContain(`at waitForLock (${cwd}/shop.mjs:${loop}:`)
  expect(shop.stderr).toBe('')

  get('/checkout').catch(() => {})
  await until(() => viewer.stdout.includes('take a connection'))
  expect((await place.command(['attach', '--stack']).ended).stdout).toMatch(/▸ checkout.*r3.*\n.*▸ take a connection/)

  expect(await get('/price/cake')).toBe('sorry\n')
  await until(() => shop.stderr.includes('« failed »'))
  expect(shop.stderr).toContain('looking up cake')
  expect(shop.stderr).not.toContain('looking up tea')

  await expect(get('/crash')).rejects.toThrow()
  await Promise.all([shop.ended, viewer.ended])
  expect(shop.stderr).toMatch(/router dispatching GET \/crash\n.*looking up gift wrap.*TypeError.*Node\.js v/s)
  expect(shop.stderr.match(/looking up cake/g)).toHaveLength(1)
  expect(shop.code).toBe(1)
})

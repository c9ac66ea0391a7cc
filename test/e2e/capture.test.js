import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { configure, getFilters } from 'debugprint'
import { capture } from 'debugprint/testing'
import { describe, expect, test } from 'vitest'
import { writer } from '../support/live.js'

describe('capture', () => {
  test('returns the records of its namespaces and prints only the others', async () => {
    const fd = writer()
    configure({ fd, filter: 'web,-shop:db', time: 'none' })
    const [db, web, off] = ['shop:db', 'web', 'off'].map(createDebug)
    const all = await capture('shop:*', async () => {
      await sleep(1)
      for (const d of [db, web, off]) d(new Set([1]), 'seen')
    })
    db('after')
    expect(all).toEqual([
      expect.objectContaining({
        namespace: 'shop:db',
        caption: 'seen',
        value: expect.objectContaining({ $js: 'Set' }),
      }),
    ])
    expect(fd.written).toEqual(['web « seen » Set(1) { 1 }\n'])
  })

  test('restores everything when the function throws', async () => {
    const before = [getFilters(), process.env.DEBUG]
    const d = createDebug('shop')
    await expect(capture('shop', () => JSON.parse(`${d.enabled}!`))).rejects.toThrow(SyntaxError)
    expect([d.enabled, getFilters(), process.env.DEBUG]).toEqual([false, ...before])
  })

  test('has the records of a function that throws', async () => {
    const d = createDebug('shop')
    const running = capture('shop', async () => {
      d('last words')
      throw await sleep(1, 'failed')
    })
    await expect(running).rejects.toBe('failed')
    expect(running.records.map((record) => record.msg)).toEqual(['last words'])
  })

  test('nests', async () => {
    const d = createDebug('shop')
    let inner
    const outer = await capture('*', async () => {
      inner = await capture('shop', () => d('in'))
      d('out')
    })
    expect([inner, outer].map((all) => all.map((record) => record.msg))).toEqual([['in'], ['in', 'out']])
  })
})

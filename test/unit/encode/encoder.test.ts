// Graphs and limits: the plan, the assembly and the loop around them.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { Json, JsonObject } from '../../../src/record/record.js'
import { encoded, entryOf, Model, recordLine, recordOf, shown, times } from './calls.js'

const LONG = 'x'.repeat(100)
const ref = (path: string) => ({ $js: 'ref', path })
const count = (value: unknown, text: string) => JSON.stringify(encoded(value)).split(text).length - 1
const doubling = (levels: number) => times(levels, () => 0).reduce<object>((next) => ({ a: next, b: next }), {})
/** Adds a cycle, so that the value is shown as a graph. */
const cyclic = (fields: object) => Object.assign(fields, { self: fields })

describe('an object that is met again', () => {
  test('is written in full in plain data that fits', () => {
    const rows = times(30, (id) => ({ id, name: LONG }))
    expect(encoded({ a: rows, b: { c: rows }, map: new Map() })).toMatchObject({ a: rows, b: { c: rows } })
    expect(encoded(doubling(8))).toEqual(doubling(8))
  })

  test('is a ref to the place nearest the top in a value with a cycle', () => {
    const large = { text: LONG }
    expect(encoded(cyclic({ deep: { er: large }, top: large }))).toEqual({
      deep: { er: ref('.top') },
      top: large,
      self: { $js: 'cycle', up: 1 },
    })
  })

  test('is a ref in a value that would not fit otherwise', () => {
    expect(JSON.stringify(encoded(doubling(40))).length).toBeLessThan(4000)
    expect(recordOf({ parts: ['%o', doubling(40)] }).msg).toContain('b: [same as .a.a] }, b: [same as .a] }')
    const wide = { text: '世'.repeat(1000) }
    expect(encoded([wide, wide], { maxBytes: 4096 })).toEqual([wide, ref('[0]')])
  })

  test('is repeated if it is small', () => {
    const small = { id: 1 }
    expect(encoded(cyclic({ a: small, b: small }))).toMatchObject({ a: small, b: small })
    expect(shown(times(2, () => small).map((user) => new Model(user)))).toBe('[ Model { id: 1 }, Model { id: 1 } ]')
  })

  test('is a ref if it is a large instance, an error, or holds one', () => {
    const [user, error] = [new Model({ text: LONG }), new Error(LONG)]
    const box = { user: new Model({ text: LONG }) }
    expect(encoded({ user, error, box, again: [user, error, box] })).toMatchObject({
      again: [ref('.user'), ref('.error'), ref('.box')],
    })
  })

  test('is a cycle within itself', () => {
    const top = { list: [] as unknown[] }
    top.list.push({ top })
    expect(encoded(top)).toEqual({ list: [{ top: { $js: 'cycle', up: 3 } }] })
  })

  test('never goes deeper than the limit', () => {
    const small = { in: { id: 1 } }
    expect(shown({ a: small, b: { c: small, d: { e: small } } }, { depth: 2 })).toBe(
      '{ a: { in: { id: 1 } }, b: { c: [same as .a], d: { e: [Object … 1 more field] } } }',
    )
  })

  test('is shown once among friends who all know each other', () => {
    const users = times(10, (id) => ({ name: `user-${id}`, friends: [] as object[] }))
    for (const user of users) user.friends = users.filter((other) => other !== user)
    expect(users.map(({ name }) => count(users[0], name))).toEqual(times(10, () => 1))
  })

  test('is a ref that leads to that very object, in any graph and under any limit', () => {
    const links = fc.array(fc.array(fc.nat(59), { minLength: 1, maxLength: 3 }), { minLength: 60, maxLength: 60 })
    const follow = (from: unknown, path: string) =>
      (path.match(/\w+/g) ?? []).reduce((at, key) => (at as Record<string, unknown>)[key], from) as JsonObject
    const property = fc.property(links, fc.constantFrom(4096, 1 << 20), (targets, maxBytes) => {
      const nodes = targets.map((_, id) => ({ id, text: LONG, to: [] as unknown[] }))
      for (const node of nodes) node.to = targets[node.id].map((id) => nodes[id])
      const json = encoded(nodes[0], { maxBytes })
      const ids: unknown[] = []
      const check = (shown: JsonObject, live: (typeof nodes)[0]): void => {
        if (shown.$js === 'ref') expect(follow(json, shown.path as string).id).toBe(live.id)
        if (shown.id === undefined) return
        // A node that the limit left without its text is as short as a ref, and so is repeated.
        if (shown.text === LONG) ids.push(shown.id)
        if (Array.isArray(shown.to))
          for (const [at, next] of shown.to.entries()) check(next, live.to[at] as typeof live)
      }
      check(json as JsonObject, nodes[0])
      expect(ids).toEqual([...new Set(ids)])
      expect(JSON.stringify(json).length).toBeLessThan(maxBytes)
    })
    fc.assert(property, { seed: 20251222, numRuns: 30 })
  })

  test('ends a long chain of which each link is also in a list', () => {
    const links = times(4000, (id) => ({ id, next: null as unknown }))
    for (const link of links) link.next = links[link.id + 1]
    expect((encoded(links) as Json[])[0]).toEqual({ id: 0, next: ref('[1]') })
  })

  test.each<[string, (inner: object) => unknown]>([
    ['.at[3]', (inner) => Object.assign([], { 3: inner })],
    ['.at["a-b"]', (inner) => ({ 'a-b': inner })],
    ['.at.$js', (inner) => ({ $js: inner })],
    ['.at[Symbol(s)]', (inner) => ({ [Symbol('s')]: inner })],
    ['.at.get("k")', (inner) => new Map([['k', inner]])],
    [
      '.at.keys()[1]',
      (inner) =>
        new Map<unknown, number>([
          [0, 0],
          [inner, 1],
        ]),
    ],
    ['.at.values()[0]', (inner) => new Map([[{}, inner]])],
    ['.at.cause', (cause) => new Error('', { cause })],
    ['.at.result', (inner) => Promise.resolve(inner)],
    ['.at', (inner) => ({ toJSON: () => inner })],
  ])('has the path %s', (path, wrap) => {
    const large = { text: LONG }
    expect(encoded(cyclic({ at: wrap(large), far: [[large]] }))).toMatchObject({ far: [[ref(path)]] })
  })
})

describe('a value that does not fit', () => {
  const small = { maxBytes: 4096 }

  test('loses deep members before shallow ones', () => {
    const tree = (levels: number): unknown => (levels ? { left: tree(levels - 1), right: tree(levels - 1) } : LONG)
    expect(encoded({ deep: tree(7), last: { user: { id: 7 } } }, small)).toMatchObject({ last: { user: { id: 7 } } })
  })

  test('keeps the first rows of a long list whole, and counts the others', () => {
    const rows = times(2000, (id) => ({ id, tags: ['a'] }))
    const value = encoded({ rows, after: { id: 1 } }, { maxBytes: 16_384 }) as Record<string, JsonObject[]>
    const kept = value.rows.slice(0, -1)
    expect(kept.slice(0, 100)).toEqual(rows.slice(0, 100))
    expect(kept.at(-1)).toHaveProperty('id')
    expect([value.rows.at(-1), value.after]).toEqual([
      { $js: 'cut', more: 2000 - kept.length, unit: 'items' },
      { id: 1 },
    ])
  })

  test('counts what is missing behind a run of holes, in a Map and in an object', () => {
    const sparse = Object.assign(
      new Array(2000),
      times(1000, () => 'row'),
    ).reverse()
    const items = encoded(sparse, small) as JsonObject[]
    expect([items[0].count, items.length - 2 + (items.at(-1)?.more as number)]).toEqual([1000, 1000])
    const pairs = times(2000, (id): [string, number] => [`key${id}`, id])
    const { entries } = encoded(new Map(pairs), small) as { entries: JsonObject[] }
    expect([entries.at(-2), entries.at(-1)?.more]).toEqual([pairs[entries.length - 2], 2001 - entries.length])
    const fields = encoded(Object.fromEntries(pairs), small) as Record<string, JsonObject>
    expect(fields['$js:…'].more).toBe(2001 - Object.keys(fields).length)
  })

  test('gives a long string about half of the room, and keeps its neighbours', () => {
    const { text, after } = encoded({ text: 'x'.repeat(9000), after: 1 }, small) as Record<
      string,
      { text: string; more: number }
    >
    expect([text.text.length + text.more, after]).toEqual([9000, 1])
    expect(text.text.length).toBeGreaterThan(1800)
    expect(text.text.length).toBeLessThan(2800)
  })

  test('is read no further than it is shown', () => {
    let reads = 0
    const endless = (): object => ({
      get a() {
        reads++
        return endless()
      },
      get b() {
        return endless()
      },
    })
    expect(recordLine(entryOf({ value: endless() }, small)).length).toBeLessThanOrEqual(4096)
    expect(reads).toBeLessThan(1000)
  })

  test('is whole up to the last byte of the limit, in either encoder', () => {
    for (const wrap of [(text: string) => [{ text }, 1, 2], (text: string) => [new Model({ text }), 1, 2]]) {
      const line = (length: number) => recordLine(entryOf({ value: wrap('x'.repeat(length)) }, small))
      const most = 4096 - line(0).length
      expect([line(most).length, line(most).includes('cut'), line(most + 1).includes('cut')]).toEqual([
        4096,
        false,
        true,
      ])
    }
  })

  test('keeps data that fits, even if the names of its classes do not', () => {
    const record = recordOf({ value: times(300, (id) => Object.assign(Object.create(null), { id })) }, small)
    expect(record.value).toEqual(times(300, (id) => ({ id })))
    expect(record.standIns?.[0]).toEqual({ path: ['value', 0], name: '[Object: null prototype]' })
    expect(JSON.stringify(record).length).toBeLessThan(4096)
  })
})

test('depth and instanceDepth close what lies below them, but for empty objects', () => {
  expect(shown({ a: { b: 1 }, c: {}, d: [1, 2] }, { depth: 0 })).toBe(
    '{ a: [Object … 1 more field], c: {}, d: [Array … 2 more items] }',
  )
  expect(shown(new Model({ a: [new Model({ b: 1 })] }), { instanceDepth: 1 })).toBe(
    'Model { a: [ [Model … 1 more field] ] }',
  )
  expect(shown([Object.assign(/a/, { b: 1 })], { depth: 0 })).toBe('[ /a/ { … 1 more field } ]')
})

import createDebug, { configure, withContext } from 'debugprint'
import { capture } from 'debugprint/testing'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { app, folder, home, lines, node } from '../support/child.js'
import { output, recordOf } from '../support/live.js'

/** The NDJSON line for what `change` does to `value`, or for the other value that it returns. */
function lineOf(value, change, options) {
  const watchOnce = (d) => {
    const changed = d.watch(value)
    const next = change(value)
    if (next instanceof Next) changed('step', next.value)
    else changed('step')
  }
  return output('ndjson', watchOnce, options)
}
class Next {
  constructor(value) {
    this.value = value
  }
}
const recordFor = (...args) => JSON.parse(lineOf(...args))
const between = (before, after, options) => recordFor(before, () => new Next(after), options)
const rows = (count) => Array.from({ length: count }, (_, id) => ({ name: 'row', id, cents: 100 }))

class User {
  constructor(name) {
    this.name = name
  }
}

test('the record has the caption, the text, the changes and the context', () => {
  const record = withContext({ id: 1 }, () =>
    recordFor({ lines: [{ cents: 1004 }] }, (cart) => (cart.lines[0].cents = 904)),
  )
  expect(record).toMatchObject({ caption: 'step', msg: 'lines[0].cents: 1004 → 904', context: { id: 1 } })
  expect(record.changes).toEqual([{ path: 'lines[0].cents', from: 1004, to: 904 }])
})

test.each([
  [{ a: 1, b: 2 }, { b: 2, a: 1 }, 'no changes'],
  [1, undefined, '1 → undefined'],
  [{}, { a: undefined }, 'a: added undefined'],
  [{ 'x-id': null }, {}, '["x-id"]: removed null'],
  [{ $js: 1 }, { $js: 2 }, '$js: 1 → 2'],
  [{}, { constructor: 1 }, 'constructor: added 1'],
  [{ [Symbol.for('s')]: 1 }, { [Symbol.for('s')]: 2 }, '[Symbol(s)]: 1 → 2'],
  [[0, Number.NaN], [-0, Number.NaN], '[0]: 0 → -0'],
  [{ a: [] }, { a: {} }, 'a: [] → {}'],
  [new User('a'), new User('b'), "name: 'a' → 'b'"],
  [new User('a'), { name: 'a' }, "User { name: 'a' } → { name: 'a' }"],
  [new Map([['k', { n: 1 }]]), new Map([['k', { n: 2 }]]), 'get("k").n: 1 → 2'],
  [new Map([[{ id: 1 }, 1]]), new Map([[{ id: 1 }, 2]]), 'entries()[0][1]: 1 → 2'],
  [new Set([1, 2, 3]), new Set([1, 3]), '[1]: removed 2'],
  [new Uint8Array([1, 2]), new Uint8Array([1, 3]), '[1]: 2 → 3'],
  [Buffer.from('a'), Buffer.from('b'), '<Buffer 61> → <Buffer 62>'],
  [Buffer.alloc(300), Buffer.alloc(400), 'size: 300 → 400'],
  [[0, 0, 0, 0], [0, 0, 1, 0, 0], '[2]: added 1'],
  [[0, 0, 0, 0, 0], [1, 0, 0, 0, 1], '2 changes\n[0]: 0 → 1\n[4]: 0 → 1'],
])('%o to %o reads %j', (before, after, text) => {
  expect(between(before, after).msg).toBe(text)
})

test('it looks into an error and a date, and ends on a cycle', () => {
  const state = { error: new Error('a'), at: new Date(0), n: 1 }
  state.self = state
  const { changes } = recordFor(state, () => {
    state.error.code = 'E'
    state.at.setTime(1000)
    state.n++
  })
  expect(changes.map((change) => change.path)).toEqual(['error.code', 'at', 'n'])
})

test('rows that are put in, taken out and edited at once are one change each', () => {
  const { changes } = recordFor(rows(1000), (list) => {
    list[501].cents = 1
    list.splice(900, 0, { id: 'new' })
    list.splice(500, 1)
    list.splice(3, 1)
  })
  expect(changes.map(({ path, from, to }) => [path, from?.id ?? from, to?.id ?? to])).toEqual([
    ['[500]', 500, undefined],
    ['[3]', 3, undefined],
    ['[499].cents', 100, 1],
    ['[898]', undefined, 'new'],
  ])
})

test('each call compares with the last, and a next value stays the watched one', async () => {
  const all = await capture('cart', () => {
    const changed = createDebug('cart').watch({ n: 1 })
    const next = { n: 2 }
    changed('reduced', next)
    changed()
    next.n = 3
    changed()
  })
  expect(all.map((record) => record.msg)).toEqual(['n: 1 → 2', 'no changes', 'n: 2 → 3'])
})

test('switched off it reads nothing, and switched on again it logs the whole value first', async () => {
  let reads = 0
  const value = {
    get n() {
      return ++reads
    },
  }
  const changed = createDebug('cart').watch(value)
  changed('off')
  expect(reads).toBe(0)
  const on = () => capture('cart', () => [changed('on', { n: 0 }), changed('again', { n: 1 })])
  const expected = [{ caption: 'on', value: { n: 0 } }, { msg: 'n: 0 → 1' }]
  expect(await on()).toMatchObject(expected)
  changed('off')
  expect(await on()).toMatchObject(expected)
})

test('a transport that changes its record does not change the copy', () => {
  const seen = []
  const tamper = (record) => seen.push(record.msg) && delete record.changes[0]?.to.n
  configure({ transports: [tamper] })
  const changed = createDebug('cart', { enable: true }).watch(null)
  changed('set', { n: 1 })
  changed('same')
  expect(seen).toEqual(['null → { n: 1 }', 'no changes'])
})

test('it does not throw, for a getter that throws or calls it', () => {
  const logged = output('plain', (d) => {
    const value = { n: 1 }
    const changed = d.watch(value)
    Object.defineProperty(value, 'n', { get: () => changed() ?? JSON.parse('') })
    changed()
  })
  expect(logged).toContain('n: 1 → [threw SyntaxError')
})

describe('with redaction', () => {
  const options = { redact: ['password', 'token'] }

  test.each([
    [(s) => ({ password: s }), 'password'],
    [(s) => ({ user: { password: { hash: s } } }), 'user.password'],
    [(s) => [{ id: 1, password: s }], '[0].password'],
    [(s) => new Map([['token', s]]), 'get("token")'],
    [(s) => ({ url: `/a?token=${s}` }), 'url'],
    [(s) => `password=${s}`, ''],
  ])('a secret that changed shows as changed, and one that did not does not: %s', (make, path) => {
    const line = lineOf(make('hunter2'), () => new Next(make('hunter3')), options)
    expect(line).not.toContain('hunter')
    expect(JSON.parse(line)).toMatchObject({ msg: path ? `${path}: changed` : 'changed' })
    expect(JSON.parse(line).changes).toEqual([{ path }])
    expect(between(make('hunter2'), make('hunter2'), options).changes).toEqual([])
  })

  test('what is added, removed or changed around a secret is masked', () => {
    const { changes } = between({ a: { password: 'x' }, url: '/a?token=x' }, { url: '/b?token=y', token: 'z' }, options)
    expect(changes).toEqual([
      { path: 'a', from: { password: { $js: 'redacted' } } },
      { path: 'url', from: '/a?token=[redacted]', to: '/b?token=[redacted]' },
      { path: 'token', to: { $js: 'redacted' } },
    ])
  })

  test('an object with a secret that is held twice is masked in both places', () => {
    const user = { password: 'x' }
    const masked = { password: { $js: 'redacted' } }
    expect(between(0, [user, user], options).changes).toEqual([{ path: '', from: 0, to: [masked, masked] }])
  })

  test("a secret's getter does not run, and another runs once for each copy", () => {
    const reads = []
    const getter = (name) => ({ enumerable: true, get: () => reads.push(name) })
    lineOf(Object.defineProperties({}, { password: getter('password'), n: getter('n') }), () => {}, options)
    expect(reads).toEqual(['n', 'n'])
  })

  test('a copy from before redaction was switched on is not shown', () => {
    const line = lineOf({ password: 'hunter2' }, () => configure(options))
    expect(JSON.parse(line).value).toEqual({ password: { $js: 'redacted' } })
  })

  test('the heap keeps no earlier secret', async () => {
    const run = await app(
      `import { getHeapSnapshot } from 'node:v8'
       const secret = () => Buffer.from('aHVudGVyMmh1bnRlcjI=', 'base64').toString()
       const user = { password: secret() }
       const changed = d.watch(user)
       user.password = 'other'
       const heap = Buffer.concat(await getHeapSnapshot().toArray())
       changed()
       console.log(heap.includes(secret()))`,
      { env: { DEBUG_REDACT: 'password' } },
    )
    expect(run).toMatchObject({ stdout: 'false\n', stderr: expect.stringContaining('password: changed') })
  })
})

describe('within the limits', () => {
  const options = { maxBytes: 4096 }

  test('changes that do not fit are counted', () => {
    const line = lineOf(Array(500).fill(1), (list) => list.fill(2), options)
    const { changes, msg } = JSON.parse(line)
    expect(Buffer.byteLength(line)).toBeLessThanOrEqual(4096)
    expect(changes.at(-1)).toEqual({ $js: 'cut', more: 501 - changes.length, unit: 'changes' })
    expect(msg).toMatch(/^500 changes\n.*more changes$/s)
  })

  test('a change that is too large keeps its path', () => {
    const { changes } = between({ text: 'a'.repeat(1000), n: 1 }, { text: 'b'.repeat(1000), n: 2 }, options)
    expect(changes).toEqual([{ path: 'text' }, { path: 'n', from: 1, to: 2 }])
  })

  test('a notice says that a change beyond them is not seen', async () => {
    const run = await app(
      `const deep = { a: { b: { c: 1 } } }; const changed = d.watch(deep); deep.a.b.c++; changed()`,
      {
        env: { DEBUG_DEPTH: '1' },
      },
    )
    expect(lines(run.stderr)).toEqual([expect.stringContaining('cut by a limit'), expect.stringMatching(/no changes$/)])
  })
})

test('the command shows the record as the program does, and earlier releases show its text', async () => {
  const code = `d.watch([1])('step', [2, 3])`
  const env = { DEBUG_TIME: 'none' }
  const [direct, { stdout: log }] = await Promise.all([
    app(code, { env }),
    app(code, { env: { DEBUG_TRANSPORT: 'ndjson' } }),
  ])
  const shownBy = async (name) =>
    (await node([`${home}/node_modules/${name}/dist/cli.js`, 'log'], { cwd: folder({ log }), env })).stdout
  expect(await shownBy('debugprint')).toBe(direct.stderr)
  for (const release of ['57ef377', 'd2c698e'])
    expect(await shownBy(`debugprint-${release}`)).toMatch(/\[0\]: 1 → 2\n +\[1\]: added 3/)
})

describe('the changes turn the earlier record into the later one', () => {
  const STEP = /\.?get\(("(?:[^"\\]|\\.)*"|[^)]*)\)|\.?(entries)\(\)|\[(\d+)\]|\[("(?:[^"\\]|\\.)*")\]|\.?([\w$]+)/gy

  /** The container that one step of a path leads into, and its key there. */
  function locate(json, [, mapKey, entries, index, quoted, name]) {
    if (mapKey) return [json.byKey, mapKey]
    if (entries) return [json, 'entries']
    if (index) return [json.items ?? json, Number(index)]
    if (json.$js) json.fields ??= {}
    return [json.$js ? json.fields : json, (name ?? JSON.parse(quoted)).replace(/^\$+js$/, '$$$&')]
  }

  /** A copy without what a watch does not compare: sizes, and the order of a Map's plain keys. */
  const comparable = (json) =>
    JSON.parse(JSON.stringify(json), (_, part) => {
      if (!part?.$js) return part
      const { size, ...tag } = part
      if (!tag.entries || tag.entries.some(([key]) => key && typeof key === 'object')) return tag
      const byKey = Object.fromEntries(tag.entries.map(([key, value]) => [JSON.stringify(key), value]))
      return { ...tag, entries: undefined, byKey }
    })

  function apply(value, changes) {
    const top = { value: comparable(value) }
    for (const change of changes) {
      const { path, from, to } = comparable(change)
      let [holder, key] = [top, 'value']
      for (const step of path.matchAll(STEP)) [holder, key] = locate(holder[key], step)
      if (from !== undefined) expect(holder[key]).toEqual(from)
      if (Array.isArray(holder)) holder.splice(key, from === undefined ? 0 : 1, ...(to === undefined ? [] : [to]))
      else if (to === undefined) delete holder[key]
      else holder[key] = to
    }
    return top.value
  }

  // Few keys and few leaves, so that two values have much in common.
  const key = fc.constantFrom('id', 'a', 'x-y', '1', '$js', 'say "]"', '')
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0, 1, 'a', null, undefined, Number.NaN, 2n, new Date(0), /a/),
      fc.array(tie('value'), { maxLength: 6 }),
      fc.dictionary(key, tie('value'), { noNullPrototype: true, maxKeys: 4 }),
      fc.array(tie('value'), { maxLength: 3 }).map((items) => new Set(items)),
      fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
      tie('value').map((name) => new User(name)),
    ),
  }))
  const edits = fc.array(fc.tuple(fc.nat(12), fc.nat(2), fc.array(value, { maxLength: 2 })), { maxLength: 4 })
  const edited = fc.tuple(fc.array(value, { maxLength: 12 }), edits).map(([list, steps]) => {
    const next = [...list]
    for (const [at, count, items] of steps) next.splice(at, count, ...items)
    return [list, next]
  })
  const digits = fc.array(fc.nat(2), { maxLength: 20 })

  test.each([
    ['any two values', fc.tuple(value, value)],
    ['a list and an edit of it', edited],
    ['lists with many equal items', fc.tuple(digits, digits)],
  ])('for %s', (_name, pairs) => {
    const holds = ([before, after]) => {
      const [earlier, later] = [before, after].map((one) => recordOf([one, 'value']).value)
      expect(apply(earlier, between(before, after).changes)).toEqual(comparable(later))
      expect(between(after, after).changes).toEqual([])
    }
    fc.assert(fc.property(pairs, holds), { seed: 24, numRuns: 150 })
  })

  test('and one item more or less is one change', () => {
    const holds = (list, at, item) => {
      const longer = list.toSpliced(at, 0, item)
      expect([between(list, longer).changes.length, between(longer, list).changes.length]).toEqual([1, 1])
    }
    fc.assert(fc.property(digits, fc.nat(20), fc.nat(2), holds), { seed: 24, numRuns: 200 })
  })
})

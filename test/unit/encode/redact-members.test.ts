import { expect, test } from 'vitest'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import { shown } from './calls.js'

const redactor = createRedactor(['password,authorization', 'cookie', '*token*'])
const S = 'hunter2'
const attributes = (fields: object) => Object.entries(fields).map(([name, value]) => ({ name, value }))

test.each<[unknown, string]>([
  [{ user: 1, password: S, [Symbol('token')]: S }, '{ user: 1, password: [redacted], [Symbol(token)]: [redacted] }'],
  [['Host', 'h', 'Cookie', S, 'Vary', 'cookie'], "[ 'Host', 'h', 'Cookie', [redacted], 'Vary', 'cookie' ]"],
  [['password', { a: S }], "[ 'password', [redacted] ]"],
  [['user:1', 'password', S], "[ 'user:1', 'password', [redacted] ]"],
  [['run', '--token', S, '--user', 'ada'], "[ 'run', '--token', [redacted], '--user', 'ada' ]"],
  [['a; name="password"\r\n\r\n', S], `[ 'a; name="password"\\r\\n\\r\\n', [redacted] ]`],
  [{ value: S, name: 'Authorization' }, "{ value: [redacted], name: 'Authorization' }"],
  [{ path: 'password', value: S }, "{ path: 'password', value: [redacted] }"],
  [
    { Name: 'password', Value: S, oldValue: S, min: 8 },
    "{ Name: 'password', Value: [redacted], oldValue: [redacted], min: 8 }",
  ],
  [attributes({ value: S, type: 'password' }), "[ [redacted], { name: 'type', value: 'password' } ]"],
  [attributes({ name: 'csrf-token', content: S }), "[ { name: 'name', value: 'csrf-token' }, [redacted] ]"],
  [{ auth: `ada:${S}` }, '{ auth: [redacted] }'],
  [[Buffer.from('{"password":"cut sh')], '[ [redacted] ]'],
])('masks the secret members of %j', (value, text) => {
  expect(shown(value, { redactor })).toBe(text)
})

test.each<[unknown]>([
  [['token expired', 'again', '/token', '/user']],
  [{ name: 'user', value: 'x', kind: 'password' }],
  [attributes({ name: 'user', value: 'ada', title: 'password' })],
  [{ auth: 'basic' }],
  [[Buffer.from('{"user":"ada"}'), Buffer.from([0xff, 0, 61])]],
])('leaves %j as it is', (value) => {
  expect(shown(value, { redactor })).toBe(shown(value))
})

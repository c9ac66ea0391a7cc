import { expect, test } from 'vitest'
import { parseVariables, VARIABLE_NAMES } from '../../../src/core/variables.js'

const parse = (name: string, text: string) =>
  parseVariables(VARIABLE_NAMES.map((other) => (other === name ? text : undefined)))

test.each([
  ['DEBUG_TIME', 'ISO', { time: 'iso' }],
  ['DEBUG_TIME', 'diff, UTC', { time: 'utc,diff' }],
  ['DEBUG_TIME', 'iso,diff', { time: 'iso,diff' }],
  ['DEBUG_MAX_BYTES', '64 KiB', { maxBytes: 65_536 }],
  ['DEBUG_HISTORY_SIZE', '2m', { historySize: 2_097_152 }],
  ['DEBUG_DEPTH', 'null', { depth: Infinity }],
  ['DEBUG_FD', '3', { fd: 3 }],
  ['DEBUG_SYNC', 'off', { sync: false }],
  ['DEBUG_TRANSPORT', 'plain , ndjson:My Logs/a.log,', { transports: ['plain', 'ndjson:My Logs/a.log'] }],
  ['DEBUG_REDACT', 'a, b c', { redact: ['a', 'b', 'c'] }],
])('%s=%s is %j', (name, text, options) => {
  expect(parse(name, text)).toEqual({ options, problems: [] })
})

test.each([
  ['DEBUG_TIME', 'iso,utc'],
  ['DEBUG_MAX_BYTES', '1k'],
  ['DEBUG_DEPTH', '-1'],
  ['DEBUG_ATTACH', 'maybe'],
  ['DEBUG_TRANSPORT', ','],
])('%s=%s is left out, with the reason', (name, text) => {
  const problem = expect.stringContaining(`${name}=${text} is ignored: it must be`)
  expect(parse(name, text)).toEqual({ options: {}, problems: [problem] })
})

import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createRedactor } from '../../../src/encode/redact/redactor.js'
import type { Redactor } from '../../../src/record/redactor.js'
import { MARK, NAMES, textWithSecret } from '../../e2e/redaction-texts.js'

const { mask, maskStart } = createRedactor(NAMES) as Redactor
const seed = 20

test('a secret shows in no format, within any others and between any text', () => {
  fc.assert(
    fc.property(textWithSecret, (text) => text.includes(MARK) && !mask(text).includes(MARK)),
    { seed, numRuns: 3000 },
  )
})

test('a cut at any place shows nothing of it', () => {
  const rest = '\nx'.repeat(5000)
  const property = fc.property(textWithSecret, fc.nat(), (text, cut) => {
    expect(maskStart(text + rest, cut % text.length).text).not.toContain(MARK)
  })
  fc.assert(property, { seed, numRuns: 500 })
})

test('a text that names no secret stays as it is', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a=&?#%27"\'\\{}[]<>:,; /\r\n\ud800'), maxLength: 40, size: 'max' })
  fc.assert(
    fc.property(text, (given) => mask(given) === given),
    { seed, numRuns: 2000 },
  )
})

test('JSON stays JSON, with its other members', () => {
  const property = fc.property(fc.jsonValue(), fc.jsonValue(), fc.nat(2), (before, password, indent) => {
    const write = (secret: unknown) => JSON.stringify({ before, password: secret, after: 1 }, null, indent)
    expect(mask(write(password))).toBe(write('[redacted]'))
  })
  fc.assert(property, { seed, numRuns: 500 })
})

// A scan that went back over such a text for each repetition would take minutes.
test.each([
  'token',
  'token=',
  'token:[',
  'cookie: ',
  '"cookie: a",',
  '"token",',
  '<token>a',
  'name=token ',
  'name="token">a',
  'token=\\"',
  'token%253D',
  "token='a' +\n",
  '//:',
])('gets through 300 KB of %j', (unit) => {
  expect(mask(`{"${unit.repeat(3e5 / unit.length)}"}\n&token=${MARK}`)).not.toContain(MARK)
})

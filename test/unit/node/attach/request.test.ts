import { expect, test } from 'vitest'
import { parseRequest } from '../../../../src/node/attach/thread/request.js'

test('a good request passes', () => {
  const request = { ask: 'watch', filter: 'shop:*, -shop:db', secret: 'abc' }
  expect(parseRequest(JSON.stringify(request), 'abc')).toEqual(request)
})

test.each([undefined, '', 'ab', 'abd', 'xbc', 'abcd', ['a', 'b', 'c']])('the secret %j is refused first', (secret) => {
  expect(() => parseRequest(JSON.stringify({ ask: 'other', secret }), 'abc')).toThrow('the secret is wrong')
})

test.each([
  ['null', 'can only ask for'],
  ['{"ask":["watch"]}', 'can only ask for'],
  ['{"ask":"stack","__proto__":1}', 'can only have the fields'],
  ['{"ask":"watch","filter":null}', 'must be a list'],
  ['{"ask":"watch","filter":"a\\u001b"}', 'must be a list'],
  ['{"ask":"watch","filter":" , "}', 'switches nothing on'],
])('%s is refused', (line, reason) => {
  expect(() => parseRequest(line, undefined)).toThrow(reason)
})

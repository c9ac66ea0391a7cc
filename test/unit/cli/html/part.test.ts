import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pageStart } from '../../../../src/cli/html/markup.js'
import { textOf, unpackPart } from '../../../../src/cli/html/page/unpack.js'
import { headingOf, packPart } from '../../../../src/cli/html/part.js'
import { itemOf } from './logs.js'

test('any lines come out of a part as they went in', async () => {
  const roundTrip = async (texts: string[]) => {
    const part = packPart(texts.map((text) => itemOf(text)))
    expect(part).toMatch(/^[\w+/=]+$/)
    expect((await unpackPart(part)).map(textOf)).toEqual(texts)
  }
  await fc.assert(fc.asyncProperty(fc.array(fc.string({ unit: 'binary' })), roundTrip), {
    seed: 1,
    numRuns: 30,
    examples: [[['\ufeffa', '', 'b\nc', '</script>']]],
  })
})

test('half of a surrogate pair does not shift the lines after it', async () => {
  const lines = await unpackPart(packPart(['a\ud83d', '\ude00b', 'c'].map((text) => itemOf(text))))
  expect(lines.map(textOf)).toEqual(['a\ufffd', '\ufffdb', 'c'])
})

test.each([
  [{ value: { deep: [{ $js: 'Error', name: 'E', message: '' }] } }, true],
  [{ msg: '◂ load', error: null }, true],
  [{ msg: 'Error: no\n    at load (/srv/a.js:1:2)' }, true],
  ['TypeError [ERR_X]: no', true],
  [{ msg: 'no Error: {"$js":"Error"}' }, undefined],
  [{ value: { $$js: 'Error' } }, undefined],
  ['0 errors', undefined],
])('%j is an error: %s', (line, failed) => {
  expect(headingOf(itemOf(line)).failed).toBe(failed)
})

test('the source names the service, the process and the thread', () => {
  expect(headingOf({ ...itemOf({ msg: '', threadId: 2 }), label: 'api-1  | ' }).source).toBe('api-1 web:1.2')
})

test('the title stays text', () => {
  expect(pageStart('</title>&lt;\n', '', '')).toContain('<title>&lt;/title>&amp;lt;\\n</title>')
})

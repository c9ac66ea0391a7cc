import { DOMParser } from '@xmldom/xmldom'
import { describe, expect, test } from 'vitest'
import { limitsOf } from '../../../src/core/limits.js'
import { xmlText as read } from '../../../src/encode/kinds/xml.js'
import type { Limits } from '../../../src/record/limits.js'
import { outliner } from './calls.js'

const xmlText = (node: object, limits: Limits, room: number) => read(node, outliner(limits, room))
const parse = (xml: string): object => new DOMParser().parseFromString(xml, 'text/xml')
const ROOM = 1000

test('passes on what is no node', () => {
  expect(xmlText({ nodeType: 1 }, limitsOf({}), ROOM)).toBeUndefined()
})

test('indents elements, and leaves running text as it is', () => {
  expect(xmlText(parse('<a><b/><p>x <i>y</i></p></a>'), limitsOf({}), ROOM)).toBe(
    '<a>\n  <b/>\n  <p>x <i>y</i></p>\n</a>',
  )
})

test('counts the children that lie too deep or find no room', () => {
  expect(xmlText(parse('<a><b/><b/></a>'), limitsOf({ depth: 0 }), ROOM)).toBe('<a>\n  <!-- … 2 more -->\n</a>')
  expect(xmlText(parse(`<a>${'<b/>'.repeat(100)}</a>`), limitsOf({}), 20)).toBe(
    '<a>\n  <b/>\n  <b/>\n  <!-- … 98 more -->\n</a>',
  )
})

describe('redaction', () => {
  // `§` stands for the secret in the input, and for the mask in the result.
  test.each([
    '<a password="§" user="ada"/>',
    '<password>§</password>',
    '<input name="user[password]" value="§" size="8"/>',
    '<input type="password" value="§"/>',
    '<textarea name="token">§</textarea>',
    '<meta name="csrf-token" content="§"/>',
    '<add key="password" value="§"/>',
    '<a href="/a?x=1&amp;token=§&amp;y=2">/a?token=§</a>',
    '<a data="{&quot;token&quot;:&quot;§&quot;}"/>',
    '<input name="user" value="ada"/>',
  ])('masks %s', (template) => {
    const limits = limitsOf({ redact: ['password', '*token*'] })
    expect(xmlText(parse(template.replaceAll('§', 'hunter2')), limits, ROOM)).toBe(
      template.replaceAll('§', '[redacted]'),
    )
  })
})

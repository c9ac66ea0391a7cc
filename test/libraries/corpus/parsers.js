import { parse as parseScript } from 'acorn'
import { load } from 'cheerio'
import { buildSchema, graphql, parse as parseQuery } from 'graphql'
import { JSDOM } from 'jsdom'
import postcss from 'postcss'
import { parseDocument } from 'yaml'
import { afterLogging, failure, SECRET } from './support.js'

const PAGE = `<!doctype html><title>Shop</title><ul id="cart"><li class="item">teapot</li><li class="item">cup</li></ul>`
const FORM = `<form action="/login?token=${SECRET}&amp;next=cart"><input name="user" value="ada"><input name="password" value="${SECRET}"></form>`
const SCHEMA = buildSchema('type Order { id: ID!, item: String } type Query { order: Order }')

function windowOf(html) {
  const { window } = new JSDOM(html)
  afterLogging(() => window.close())
  return window
}

export default {
  'acorn tree': {
    make: () => parseScript('const total = price * 2', { ecmaVersion: 2022 }),
    facts: ['VariableDeclaration', 'BinaryExpression', "'total'"],
  },
  'acorn error': {
    make: () => failure(() => parseScript('const = 1', { ecmaVersion: 2022 })),
    facts: ['SyntaxError', 'Unexpected token (1:6)'],
  },
  'cheerio selection': { make: () => load(PAGE)('li'), facts: ["'li'", 'length: 2', "'item'"] },
  'cheerio element': { make: () => load(PAGE)('li')[0], facts: [/\bli\b/, 'item', 'teapot'] },
  'cheerio form field': { make: () => load(FORM)('input')[1], facts: ['input', 'password'] },
  'jsdom document': { make: () => windowOf(PAGE).document, facts: ['<title>Shop</title>', 'teapot'] },
  'jsdom form': { make: () => windowOf(FORM).document.forms[0], facts: ['value="ada"', 'next=cart'] },
  'jsdom node list': {
    make: () => windowOf(PAGE).document.querySelectorAll('li'),
    facts: ['NodeList', 'teapot', 'cup'],
  },
  'jsdom event': { make: () => new (windowOf(PAGE).MouseEvent)('click'), facts: ['MouseEvent', "type: 'click'"] },
  'jsdom window': { make: () => windowOf(PAGE), facts: ['Window', 'document'] },
  'yaml document': { make: () => parseDocument(`user: ada\nitems: [teapot]`), facts: ['Document', 'ada', 'teapot'] },
  'yaml error': { make: () => parseDocument('a: [1\nb: 2').errors[0], facts: ['YAMLParseError', 'line 2'] },
  'graphql query': { make: () => parseQuery('{ order { item } }'), facts: ['OperationDefinition', "'order'"] },
  'graphql schema': { make: () => SCHEMA, facts: ['GraphQLSchema', 'Order', 'Query'] },
  'graphql result with an error': {
    make: () => graphql({ schema: SCHEMA, source: '{ order { price } }' }),
    facts: ['GraphQLError', 'Cannot query field "price"', 'column: 11'],
  },
  'postcss root': { make: () => postcss.parse('a { color: teal }'), facts: ['Root', "selector: 'a'", "'teal'"] },
  'postcss error': { make: () => failure(() => postcss.parse('a { color')), facts: ['CssSyntaxError', 'line: 1'] },
}

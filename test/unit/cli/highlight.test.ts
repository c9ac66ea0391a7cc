import { expect, test } from 'vitest'
import { parseFlags } from '../../../src/cli/flags.js'
import { createHighlighter } from '../../../src/cli/highlight.js'
import { record } from './logs.js'

test.each([
  ['--grep=b+', '  app abba b +0ms', '  app a<bb>a <b> +0ms'],
  ['--grep=\\d', '2025-12-21T12:00:00.000Z app 7 +0ms', '2025-12-21T12:00:00.000Z app <7> +0ms'],
  ['--grep=^app.*x$', '  app x +0ms', '  <app x> +0ms'],
  ['--grep=a: 1', 'app { a: \x1b[33m1\x1b[0m }', 'app { <a: >\x1b[33m<1>\x1b[0m }'],
  ['--where=value.id=7', 'app { n: 7, id: 7, uid: 7, id: 77 }', 'app { n: 7, <id: 7>, uid: 7, id: 77 }'],
  ['--where=context.id=a.b', "app hi { id: 'a.b' }", "app hi { <id: 'a.b'> }"],
  ['--where=value[0]=7', 'app [ 7, 7.5 ]', 'app [ <7>, 7.5 ]'],
  ['--where=pid=1', 'app 1', '<app> 1'],
  ['--grep=folded', 'app [ … 9 more items ]', '<app> [ … 9 more items ]'],
])('%s marks %j', (flag, rendered, expected) => {
  const highlight = createHighlighter(parseFlags([flag]))
  const marked = highlight?.(rendered, { record: record(''), text: '', time: 0 })
  expect(marked?.replaceAll('\x1b[7m', '<').replaceAll('\x1b[27m', '>')).toBe(expected)
})

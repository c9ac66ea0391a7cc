// Programs that reach npm debug by ways that a plain resolve hook misses. Each logs "hello" once.
export const LIBRARIES = {
  'library.mjs': `import debug from 'debug'; debug('library')('hello')`,
  'library.cjs': `const d = require('debug')('library'); module.exports = () => d('hello')`,
}

/** What the program does, Node's flags, its file's name and its source. */
export const ROUNDABOUT = [
  [
    'require() of an ES module, with --import',
    ['--import', 'debugprint/register'],
    'app.cjs',
    `require('./library.mjs')`,
  ],
  ['require() of an ES module, with -r', ['-r', 'debugprint/register'], 'app.cjs', `require('./library.mjs')`],
  [
    'a path within the package',
    ['-r', 'debugprint/register'],
    'app.cjs',
    `require('debug/src/node')('library')('hello')`,
  ],
  ['an import beside its own', [], 'app.mjs', `import 'debugprint/register'; import './library.mjs'`],
  ['a Worker', ['-r', 'debugprint/register'], 'app.cjs', `new (require('worker_threads').Worker)('./library.mjs')`],
]

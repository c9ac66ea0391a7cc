// Runs the examples of the README and the docs. Those of docs/shipping.md run in test/collectors, and those of docs/recipes.md in test/services.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { GLOBAL_RULES, LOGGER_RULES } from '../../src/core/options.ts'
import { cli, folder, node, shell } from '../support/child.js'

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))]
const read = (path) => readFileSync(path, 'utf8')
const blocks = (page, language) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].flatMap(([, tag, code]) => (tag === language ? code : []))
const everyBlock = (language) =>
  PAGES.filter((page) => page !== 'docs/recipes.md').flatMap((page) =>
    blocks(page, language).map((code, at) => [page, at + 1, code]),
  )

/** An installation with the examples that name their file, the command, and the README's debug.log. */
async function project() {
  const named = everyBlock('js').flatMap(([, , code]) =>
    [...code.matchAll(/^\/\/ (\S+\.mjs)\n/g)].map(([, name]) => [name, code]),
  )
  const cwd = folder({ ...Object.fromEntries(named), 'package.json': '{}' })
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true })
  symlinkSync(cli, join(cwd, 'node_modules/.bin/debugprint'))
  await shell(`DEBUG='shop:*' DEBUG_TRANSPORT=ndjson $NODE app.mjs >debug.log`, { cwd })
  return cwd
}

const timeless = (text) =>
  text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z|\+\d+ms|"(time|pid|diff)":\d+|"hostname":"[^"]*"/g, '…')

test.each(everyBlock('js'))('%s: example %i runs', async (_page, _at, code) => {
  const cwd = await project()
  writeFileSync(join(cwd, 'example.mjs'), code)
  const run = await node(['example.mjs'], { cwd, env: { DEBUG: 'shop*' } })
  expect(run.stderr).not.toMatch(/debugprint:|Error/)
  expect(run.code).toBe(0)
  for (const [, shown] of code.matchAll(/\/\/ («.*|fetching.*)/g)) expect(run.stderr).toContain(`${shown}\n`)
})

test.each(everyBlock('console'))('%s: session %i shows what the page says', async (_page, _at, session) => {
  const cwd = await project()
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [command, ...expected] = step.split('\n')
    const run = await shell(`(${command}) 2>&1`, {
      cwd,
      env: { HOME: cwd, npm_config_offline: 'true', npm_config_update_notifier: 'false' },
    })
    expect(timeless(run.stdout)).toBe(timeless(expected.join('\n')))
  }
})

test('the command line for register runs', async () => {
  const [line] = blocks('docs/migrating.md', 'sh')
  const run = await shell(line, { cwd: folder({ 'app.mjs': `import express from 'express'; express()` }) })
  expect(run.stdout).toContain('"namespace":"express:application"')
})

test("the README's example is examples/cart.ts", () => {
  const withoutFirstLine = (code) => code.slice(code.indexOf('\n'))
  expect(withoutFirstLine(blocks('README.md', 'js')[0])).toBe(withoutFirstLine(read('examples/cart.ts')))
})

describe('the docs name', () => {
  const missing = (page, names) => names.filter((name) => !new RegExp(`\`${name}\\b`).test(read(page)))

  test('every export, option and variable', async () => {
    const entries = await Promise.all([
      import('debugprint'),
      import('debugprint/compat'),
      import('debugprint/transport'),
      import('debugprint/testing'),
    ])
    const exported = entries.flatMap(Object.keys).filter((name) => name !== 'default')
    const variables = read('src/core/variables.ts').match(/DEBUG_\w+/g)
    expect(
      missing('docs/reference.md', [...exported, ...Object.keys({ ...GLOBAL_RULES, ...LOGGER_RULES }), ...variables]),
    ).toEqual([])
  })

  test('every flag and every tag', () => {
    expect(missing('docs/command.md', read('src/cli/help.ts').match(/--\w+/g))).toEqual([])
    expect(
      missing(
        'docs/records.md',
        ['value', 'leaf']
          .map((name) => read(`src/render/${name}.ts`))
          .join()
          .match(/(?<=case ')\w+/g),
      ),
    ).toEqual([])
  })

  test.each(PAGES)('only files and headings that exist, in %s', (page) => {
    for (const [, path, anchor] of read(page).matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = path ? join(dirname(page), path) : page
      expect(existsSync(target), target).toBe(true)
      const headings = (read(target).match(/(?<=^#+ ).*/gm) ?? []).map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      )
      if (anchor) expect(headings).toContain(anchor)
    }
  })
})

// Packs the built `debugprint/lite` as a package of its own: node scripts/pack-lite.js [folder for the tarball]
import { execSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const { version, license, engines } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))

/** `lite.d.cts` refers to the declarations in `types/`, which are CommonJS. */
const BUILT = ['lite.js', 'lite.cjs', 'lite.d.ts', 'lite.d.cts', 'types/package.json', 'types/src/lite.d.ts']

const MANIFEST = {
  name: 'debugprint-lite',
  version,
  description: 'Debug logging for libraries: one small file that joins debugprint if the application has it',
  license,
  engines,
  type: 'module',
  sideEffects: false,
  main: './lite.cjs',
  types: './lite.d.cts',
  exports: { '.': { import: './lite.js', require: './lite.cjs' }, './package.json': './package.json' },
}

const README = `# debugprint-lite

Debug logging for libraries, with no dependencies. It is \`debugprint/lite\` as a package of its own.

\`\`\`js
import createDebug from 'debugprint-lite'

const debug = createDebug('mylib:pool')
debug('opened %d connections', 4)
\`\`\`

Lines show if \`DEBUG\`, or \`localStorage.debug\` in a page, names the logger: \`DEBUG='mylib:*' node app.js\`.
If the application loads debugprint, they get its transports, redaction and history.
`

const folder = mkdtempSync(join(tmpdir(), 'debugprint-lite-'))
try {
  for (const file of BUILT) cpSync(join(root, 'dist', file), join(folder, file))
  cpSync(join(root, 'LICENSE'), join(folder, 'LICENSE'))
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(MANIFEST, null, 2)}\n`)
  writeFileSync(join(folder, 'README.md'), README)
  const env = { ...process.env, npm_config_pack_destination: resolve(process.argv[2] ?? '.') }
  execSync('npm pack --loglevel warn', { cwd: folder, env, stdio: 'inherit' })
} finally {
  rmSync(folder, { recursive: true })
}

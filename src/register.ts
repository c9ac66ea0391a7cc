// Gives compat to every package that asks for `debug`.
import { redirectImport } from './compat/redirect-import.js'
import { redirectRequire } from './compat/redirect-require.js'
import { notice } from './core/host.js'
import { builtin, ownLocation, requireFrom } from './platform/builtin.js'
import { reasonOf } from './record/reason.js'

const ownRequire = requireFrom(ownLocation())

try {
  redirectRequire(ownRequire, ownRequire.resolve('./compat.cjs'))
  redirectImport(builtin('url').pathToFileURL(ownRequire.resolve('./compat.js')).href)
} catch (error) {
  // Jest refuses module hooks within its tests. The program can go on with npm debug.
  notice(
    { print: console.error },
    `register cannot replace npm debug here, so its lines are not redacted: ${reasonOf(error)}`,
  )
}

// Gives compat to every package that asks for npm debug or for one of its forks.
import { redirectImport } from './compat/redirect-import.js'
import { redirectRequire } from './compat/redirect-require.js'
import { notice } from './core/host.js'
import { offerToLite } from './core/lite-hook.js'
import { nodeHost } from './node/host.js'
import { builtin, ownLocation, requireFrom } from './platform/builtin.js'
import { reasonOf } from './record/reason.js'

const ownRequire = requireFrom(ownLocation())

/** What packages ask for, and the entry that they get. */
const STAND_INS = { debug: 'compat', obug: 'obug', 'obug/ansi': 'obug', weald: 'weald' }

const standIns = (locate: (entry: string) => string): Map<string, string> =>
  new Map(Object.entries(STAND_INS).map(([name, entry]) => [name, locate(entry)]))

offerToLite(nodeHost)

try {
  const { pathToFileURL } = builtin('url')
  redirectRequire(
    ownRequire,
    standIns((entry) => ownRequire.resolve(`./${entry}.cjs`)),
  )
  redirectImport(standIns((entry) => pathToFileURL(ownRequire.resolve(`./${entry}.js`)).href))
} catch (error) {
  // Jest refuses module hooks within its tests. The program can go on with npm debug.
  notice(
    { print: console.error },
    `register cannot replace npm debug here, so its lines are not redacted: ${reasonOf(error)}`,
  )
}

// Gives compat to every package that asks for `debug`.
import { redirectImport } from './compat/redirect-import.js'
import { redirectRequire } from './compat/redirect-require.js'
import { builtin, ownLocation, requireFrom } from './platform/builtin.js'

const ownRequire = requireFrom(ownLocation())

redirectRequire(ownRequire, ownRequire.resolve('./compat.cjs'))
redirectImport(builtin('url').pathToFileURL(ownRequire.resolve('./compat.js')).href)

// Our threads do not inherit the program's flags, or its preloads would run again. These are the flags that they keep.
import { builtin, requireFrom } from '../platform/builtin.js'
import { variable } from '../platform/environment.js'

const PERMISSION = /^--((experimental-)?permission|allow-)/
const PATH_PERMISSION = /^--allow-fs-(read|write)=(.*)/s
const RESOLUTION =
  /^(-C|--(no-)?(conditions|preserve-symlinks|addons|global-search-paths|(experimental-)?(loader|strip-types|transform-types|require-module|detect-module|specifier-resolution|import-meta-resolve|wasm-modules)))(=|$)/
/** The flags above whose value may follow as an argument of its own. */
const TAKES_VALUE = /^(-C|--(conditions|(experimental-)?(loader|specifier-resolution)|allow-fs-(read|write)))$/

/** Splits `NODE_OPTIONS` as Node does: at spaces, except within double quotes, where a backslash escapes. */
export function splitOptions(text: string): string[] {
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|[^ "])+/gs) ?? []
  return words.map((word) => word.replace(/"((?:\\.|[^"\\])*)"/gs, (_, quoted) => quoted.replace(/\\(.)/gs, '$1')))
}

/** The flags among `args` that match `pattern`, each in one piece: `--name=value`. */
export function pickFlags(args: readonly string[], pattern: RegExp): string[] {
  return args.flatMap((arg, at) => {
    const flag = arg.replace(/^[^=]*/, (name) => name.replaceAll('_', '-'))
    if (!pattern.test(flag)) return []
    return TAKES_VALUE.test(flag) ? `${flag === '-C' ? '--conditions' : flag}=${args[at + 1]}` : flag
  })
}

function programFlags(pattern: RegExp): string[] {
  return pickFlags([...splitOptions(variable('NODE_OPTIONS') ?? ''), ...process.execArgv], pattern)
}

/** The flags that give a thread the program's permissions and no more. Throws if they cannot be found. */
export function permissionFlags(): string[] {
  const { permission } = process
  if (!permission) return []
  const flags = programFlags(PERMISSION)
  if (!flags.some((flag) => flag.endsWith('permission'))) {
    throw new Error('its permissions must be given as flags or in NODE_OPTIONS to hold on a thread')
  }
  return flags.filter((flag) => {
    // After a change of the working directory, a relative path would allow another folder.
    const [, access, path] = PATH_PERMISSION.exec(flag) ?? []
    if (!access) return true
    return path === '*' ? permission.has(`fs.${access}`) : permission.has(`fs.${access}`, builtin('path').resolve(path))
  })
}

/** The flags that let a thread find and load modules as the program does from the folder `cwd`. */
export function resolutionFlags(cwd: string): string[] {
  const flags = programFlags(RESOLUTION)
  if (!process.versions.pnp) return flags
  // Yarn's resolver is the one preload that must run again.
  return [`--require=${requireFrom(builtin('path').join(cwd, 'index.js')).resolve('pnpapi')}`, ...flags]
}

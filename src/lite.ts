// A logger for libraries, and for pages that count bytes. This file stands alone, and changes nothing by being loaded.
// By itself it prints through the console. Once the application has loaded debugprint, it hands every call to that.
import type { AdoptedLogger, LiteHook } from './core/lite-hook.js'

/** A logger. Calling it never throws. */
export interface Logger {
  /** Text with `%` directives and further arguments, or a value that is no string with an optional caption. */
  (...args: unknown[]): void
  readonly namespace: string
  /** Setting it overrides the filter; `undefined` follows the filter again. */
  get enabled(): boolean
  set enabled(on: boolean | undefined)
  /** A logger for `namespace + delimiter + name`. */
  extend(name: string, delimiter?: string): Logger
}

interface Globals {
  Deno?: { permissions: { querySync(query: object): { state: string } } }
  document?: object
  localStorage?: Record<string, string | undefined>
  process?: typeof process
}

const HOOK = /* @__PURE__ */ Symbol.for('debugprint.lite.v1')
const globals = globalThis as Globals
/** Where debugprint leaves its hook. Each call looks, and a miss would take ten nanoseconds on `globalThis`. */
const meeting = Reflect as { [HOOK]?: LiteHook }

/** The list that `enable` was given last. It wins over the environment. */
let chosenList: string | undefined
/** The time between two calls of `enable`. */
let epoch = { over: false }
const NEVER = { over: true }
let hasWarned = false

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    // The host refuses, or a logged value throws. Neither may reach the program.
  }
}

/** The variables, if `name` can be used without Deno asking the user. */
function variablesWith(name: string): Record<string, string | undefined> | undefined {
  const state = globals.Deno?.permissions.querySync({ name: 'env', variable: name }).state
  return !state || state === 'granted' ? globals.process?.env : undefined
}

const variable = (name: string): string | undefined => attempt(() => variablesWith(name)?.[name])

/** Whether there is Node's console and no page. Node warns about any use of its own `localStorage`. */
const isServer = (): unknown => globals.process?.versions?.node && !globals.document

const currentList = (): string =>
  chosenList ?? ((!isServer() && attempt(() => globals.localStorage?.debug)) || variable('DEBUG') || '')

/** Only `*` is special in a pattern. */
const matches = (pattern: string, name: string): boolean =>
  RegExp(`^${pattern.replace(/\W/g, (sign) => (sign === '*' ? '.*' : `\\${sign}`))}$`).test(name)

/** Whether the filter switches `namespace` on. `app:*` includes `app`, and `-app:db` leaves that one out. */
export function enabled(namespace: string): boolean {
  if (meeting[HOOK]) return meeting[HOOK].enabled(namespace)
  let isIncluded = false
  // cmd leaves quotes in a variable.
  for (const pattern of currentList().match(/[^\s,"']+/g) ?? []) {
    if (pattern[0] !== '-')
      isIncluded ||= matches(pattern, namespace) || matches(pattern.replace(/:\*$/, ''), namespace)
    else if (matches(pattern.slice(1), namespace)) return false
  }
  return isIncluded
}

/** Replaces the filter, and sets `DEBUG` (in a page, `localStorage.debug`) to it. */
export function enable(list: string): void {
  chosenList = `${list ?? ''}`
  epoch.over = true
  epoch = { over: false }
  attempt(() => {
    if (meeting[HOOK]) return meeting[HOOK].enable(chosenList as string)
    const [store = {}, key] = isServer() ? [variablesWith('DEBUG'), 'DEBUG'] : [globals.localStorage, 'debug']
    if (list) store[key] = list
    else delete store[key]
  })
}

/** Switches everything off. Returns the list that `enable` takes to undo it. */
export function disable(): string {
  const list = meeting[HOOK]?.disable() ?? currentList()
  enable('')
  return list
}

/** What `%o` is in npm debug. Node's console would show hidden members for it, on many lines. */
function inspectOnOneLine(value: unknown): string {
  let text = ''
  const stdout = { write: (line: string) => (text = line) } as never
  new console.Console({ stdout, ignoreErrors: false }).log('%O', value)
  return text.trim().replace(/\s*\n\s*/g, ' ')
}

/** A page's lines go to `console.log`, since browsers hide `console.debug`. A server's go to stderr. */
function writeLine(namespace: string, format: string, values: unknown[], diff: string): void {
  const hash = [...namespace].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0)
  const stderr = isServer() ? globals.process?.stderr : undefined
  if (globals.document) console.log(`%c%s%c ${format}`, `color: hsl(${hash} 70% 45%)`, namespace, '', ...values, diff)
  else if (!stderr) console.log(`%s ${format}`, namespace, ...values, diff)
  else if (!stderr.isTTY) console.error(`%s %s ${format}`, new Date().toISOString(), namespace, ...values)
  else {
    const name = stderr.hasColors?.() ? `\x1b[1;3${(hash % 6) + 1}m${namespace}\x1b[0m` : namespace
    console.error(`  %s ${format}`, name, ...values, diff)
  }
}

/** Prints one call as npm debug would. */
function print(namespace: string, diff: number, args: unknown[]): void {
  if (!hasWarned && variable('DEBUG_REDACT')) {
    hasWarned = true
    console.error('debugprint/lite cannot mask what DEBUG_REDACT names: load debugprint')
  }
  if (typeof args[0] !== 'string') {
    const hasCaption = args.length === 2 && typeof args[1] === 'string'
    args = hasCaption ? ['« %s » %O', args[1], args[0]] : ['%O', args[0], ...args.slice(1)]
  }
  let taken = 0
  const format = (args[0] as string).replace(/%[%sdifjoOc]/g, (directive) => {
    if (directive === '%%') return directive
    if (++taken >= args.length) return `%${directive}`
    // Browsers have no `%j`.
    const toText = directive === '%j' ? JSON.stringify : directive === '%o' && console.Console && inspectOnOneLine
    if (!toText) return directive
    args[taken] = attempt(() => toText(args[taken])) ?? args[taken]
    return '%s'
  })
  writeLine(namespace, format, args.slice(1), `+${diff}ms`)
}

/** Makes a logger. A bundler drops the call, and this file with it, if the logger is never used. */
/* @__NO_SIDE_EFFECTS__ */
export function createDebug(namespace: string): Logger {
  let adopted: AdoptedLogger | undefined
  let assigned: boolean | undefined
  /** What the filter said of this logger, and in which epoch. */
  let verdict = { epoch: NEVER, isOn: false }
  // The epoch in which this logger was last found to be off. Reading a `let` would cost a check that it is initialised.
  var offIn = NEVER
  let lastTime = 0

  const isOn = (): boolean => {
    adopted ??= meeting[HOOK]?.adopt(namespace, debug, assigned)
    if (adopted) return adopted.isOn()
    if (verdict.epoch.over) verdict = { epoch, isOn: enabled(namespace) }
    return assigned ?? verdict.isOn
  }
  const logIfOn = (...args: unknown[]): void => {
    if (!isOn()) offIn = epoch
    else if (adopted) adopted.logCall(args)
    else {
      const now = Date.now()
      const diff = now - (lastTime || now)
      lastTime = now
      print(namespace, diff, args)
    }
  }
  // The arguments are only passed on, so V8 makes no array of them while the logger is off.
  const debug = (...args: unknown[]): void => {
    try {
      if (adopted === undefined ? offIn.over === true || meeting[HOOK] : adopted.isOn()) logIfOn(...args)
    } catch {
      // A logged value has thrown, or the stack is full.
    }
  }
  debug.namespace = namespace
  debug.extend = (name: string, delimiter = ':'): Logger => createDebug(namespace + delimiter + name)
  return Object.defineProperty(debug, 'enabled', {
    get: isOn,
    set(on?: boolean) {
      assigned = on == null ? undefined : !!on
      adopted = undefined
      offIn = NEVER
    },
  }) as Logger
}

export { createDebug as default }

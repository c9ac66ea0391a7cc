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
  [HOOK]?: LiteHook
  Deno?: { permissions: { querySync(query: object): { state: string } } }
  document?: object
  localStorage?: Record<string, string | undefined>
  process?: typeof process
}

const HOOK = /* @__PURE__ */ Symbol.for('debugprint.lite.v1')
const globals = globalThis as Globals

/** The list that `enable` was given last. It wins over the environment. */
let chosenList: string | undefined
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
  if (globals[HOOK]) return globals[HOOK].enabled(namespace)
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
  attempt(() => {
    if (globals[HOOK]) return globals[HOOK].enable(chosenList as string)
    const [store = {}, key] = isServer() ? [variablesWith('DEBUG'), 'DEBUG'] : [globals.localStorage, 'debug']
    if (list) store[key] = list
    else delete store[key]
  })
}

/** Switches everything off. Returns the list that `enable` takes to undo it. */
export function disable(): string {
  const list = globals[HOOK]?.disable() ?? currentList()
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

/** Prints one call as npm debug would. */
function print(namespace: string, diff: number, args: unknown[]): void {
  if (!hasWarned && variable('DEBUG_REDACT')) {
    hasWarned = true
    console.error('debugprint/lite cannot mask what DEBUG_REDACT names: load debugprint')
  }
  if (typeof args[0] !== 'string') {
    const hasCaption = args.length === 2 && typeof args[1] === 'string'
    args = hasCaption ? ['« %s » %O', args[1], args[0]] : ['%O', ...args]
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
  const rest = args.slice(1)
  // Browsers hide `console.debug`. A server's lines go to stderr, with a date unless a person watches them.
  if (!isServer()) console.log(`%s ${format}`, namespace, ...rest, `+${diff}ms`)
  else if (process.stderr?.isTTY) console.error(`  %s ${format}`, namespace, ...rest, `+${diff}ms`)
  else console.error(`%s %s ${format}`, new Date().toISOString(), namespace, ...rest)
}

/** Makes a logger. A bundler drops the call, and this file with it, if the logger is never used. */
/* @__NO_SIDE_EFFECTS__ */
export function createDebug(namespace: string): Logger {
  let adopted: AdoptedLogger | undefined
  let assigned: boolean | undefined
  let allowed: boolean | undefined
  /** The value of `chosenList` for which `allowed` holds. */
  let checkedList: string | undefined | null = null
  let lastTime = 0

  const isOn = (): boolean => {
    adopted ??= globals[HOOK]?.adopt(namespace, debug, assigned)
    if (adopted) return adopted.isOn()
    if (checkedList !== chosenList) {
      checkedList = chosenList
      allowed = enabled(namespace)
    }
    return assigned ?? (allowed as boolean)
  }
  const log = (...args: unknown[]): void => {
    if (adopted) {
      adopted.logCall(args)
      return
    }
    const now = Date.now()
    const diff = now - (lastTime || now)
    lastTime = now
    print(namespace, diff, args)
  }
  // The arguments are only passed on, so V8 makes no array of them while the logger is off.
  const debug = (...args: unknown[]): void => {
    try {
      if (isOn()) log(...args)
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
    },
  }) as Logger
}

export { createDebug as default }

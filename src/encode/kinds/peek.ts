// Looks into promises, iterators and proxies without changing them. Only the runtime can, and only `util.inspect` offers it.
// Its text would escape the limits and redaction, so the values are caught on their way to being printed.
import { builtin } from '../../platform/builtin.js'

/** The program may have changed the defaults. None of the program's code runs with these. */
const OPTIONS = {
  depth: 2,
  colors: false,
  customInspect: false,
  getters: false,
  showHidden: false,
  showProxy: false,
  sorted: false,
  numericSeparator: false,
  maxStringLength: null,
  breakLength: Infinity,
}

const MAX_PRINTED_STRING = 200
/** How many proxies within each other are looked through. */
const MAX_PROXIES = 100

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }

function unquote(text: string): string {
  return text
    .slice(1, -1)
    .replace(/\\(?:x(\w{2})|u(\w{4})|(.))/g, (_, byte, unit, letter) =>
      letter ? (ESCAPES[letter] ?? letter) : String.fromCharCode(Number.parseInt(byte ?? unit, 16)),
    )
}

/** `inspect` hands over primitives as text, with the name of a style. */
const PRIMITIVES: Record<string, (text: string) => unknown> = {
  string: unquote,
  number: Number,
  bigint: (text) => BigInt(text.slice(0, -'n'.length)),
  boolean: (text) => text === 'true',
  symbol: (text) => Symbol(text.slice('Symbol('.length, -1)),
  null: () => null,
  undefined: () => undefined,
}

/** The values that `inspect` would print within `container`, in order, and its text without them. */
function catchMembers(container: object, most = 0, more?: object): { members: unknown[]; text: string } {
  const members: unknown[] = []
  let isStarted = false
  let isInside = false
  // `inspect` asks its list of open objects about each object that it meets, and a yes keeps it from going in.
  const includes = (object: unknown): boolean => {
    if (isInside) return members.push(object) > 0
    isInside = true
    return false
  }
  function stylize(this: { seen?: unknown } | undefined, text: string, style: string): string {
    if (!isStarted && Array.isArray(this?.seen)) this.seen.includes = includes
    if (isStarted && PRIMITIVES[style]) members.push(PRIMITIVES[style](text))
    isStarted = true
    return style === 'special' ? text : ''
  }
  // A leading null makes inspect call `stylize` first, so that we can patch `seen` before it visits the container.
  const wrapper = [null, container]
  const maxArrayLength = Math.max(most, wrapper.length)
  // An async span comes here twice, and a spread would take a third of its time.
  const options = Object.assign({ maxArrayLength, stylize }, OPTIONS, more)
  const text = builtin('util').inspect(wrapper, options as object)
  return { members: isInside ? members : [], text }
}

export interface PromiseState {
  state: 'pending' | 'fulfilled' | 'rejected'
  /** Absent while it is pending, and if the runtime does not give it away. */
  result?: unknown
}

/** How a native promise stands now; nothing for any other value. A rejection stays unhandled. */
export function peekPromise(promise: unknown, maxStringLength?: number): PromiseState | undefined {
  if (!builtin('util').types.isPromise(promise)) return undefined
  const { members, text } = catchMembers(promise, 0, { maxStringLength: maxStringLength ?? null })
  if (text.includes('<pending>')) return { state: 'pending' }
  const state = text.includes('<rejected>') ? 'rejected' : 'fulfilled'
  return members.length ? { state, result: members[0] } : { state }
}

/** What the runtime prints within a promise, for one that does not give the result away. Nothing is masked in it. */
export function promiseText(promise: object): string | undefined {
  const text = builtin('util').inspect(promise, { ...OPTIONS, compact: true, maxStringLength: MAX_PRINTED_STRING })
  return /{\s*(.*)\s}$/s.exec(text)?.[1]
}

/** Up to `most` of the items that an iterator of a Map or Set has left, and their number. It is not used up. */
export function peekIterator(iterator: object, most: number): { items: unknown[]; size: number } | undefined {
  const { types } = builtin('util')
  // Fields of its own could not be told from items.
  if (!(types.isMapIterator(iterator) || types.isSetIterator(iterator)) || Reflect.ownKeys(iterator).length)
    return undefined
  const { members, text } = catchMembers(iterator, most)
  const isPairs = text.includes(' Entries]')
  const items = isPairs ? members.flatMap((value, at) => (at % 2 ? [[members[at - 1], value]] : [])) : members
  if (!items.length && !/\{\s*}/.test(text)) return undefined
  return { items, size: items.length + Number(/(\d+) more item/.exec(text)?.[1] ?? 0) }
}

/** The object behind a Proxy, which is what `console.log` shows. */
export function peekProxy(proxy: object): object | undefined {
  if (!builtin('util').types.isProxy(proxy)) return undefined
  // Unless it is to show them as proxies, `inspect` runs the traps of a Proxy that lies within another.
  const [target] = catchMembers([proxy], 0, { showProxy: true, depth: MAX_PROXIES }).members
  return Object(target) === target && target !== proxy ? (target as object) : undefined
}

/** Whether an array has enumerable keys beside its indices. Unlike `Object.keys`, this does not list the indices. */
export function hasNamedKeys(array: unknown[]): boolean {
  let found = false
  const stylize = (text: string): string => {
    found = true
    return text
  }
  builtin('util').inspect(array, { ...OPTIONS, depth: 0, maxArrayLength: 0, maxStringLength: 0, stylize } as object)
  return found
}

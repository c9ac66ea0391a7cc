// Reads the text of a `--where`.
import type { Json } from '../record/record.js'
import { parseDuration } from '../render/parse-duration.js'
import { levelOf } from './levels.js'
import { isObject, type Path, parsePath } from './path.js'
import { escapeRegExp } from './text.js'

const ORDERS = {
  '<': (found: number, bound: number) => found < bound,
  '<=': (found: number, bound: number) => found <= bound,
  '>': (found: number, bound: number) => found > bound,
  '>=': (found: number, bound: number) => found >= bound,
}
type Order = keyof typeof ORDERS

export interface Condition {
  /** As it was given. */
  text: string
  path: Path
  /** Nothing for a bare path, which asks for the field to be there. */
  operator: '=' | '!=' | Order | undefined
  value: string
  /** Whether a value at the path is the one named. For `!=`, no value there may be. */
  test(found: Json): boolean
}

/** The first `=` decides, so a value may hold any character. Without one, `<` or `>` does. */
const PARTS = [/^([^=]*?)(!=|<=|>=|=)(.*)$/s, /^([^<>]*)([<>])(.*)$/s]
/** These show that a path is an expression in some other language. */
const NOT_IN_PATH = /^!|[<>~&|()'"]|[!\s]$|\s(and|or|not|in|like|is|contains)\s/i
const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity)$/i
const ISO_DATE = /^\d{4}-\d\d-\d\d/
const FORMS = 'write a path alone, or a path, one of = != < <= > >= and a value; repeat --where to require several'

/** A number, also as text, and an ISO time as its milliseconds. All else is NaN, which is neither less nor more. */
function numberOf(json: Json): number {
  if (typeof json !== 'string') return typeof json === 'number' ? json : Number.NaN
  return NUMBER.test(json) ? Number(json) : ISO_DATE.test(json) ? Date.parse(json) : Number.NaN
}

function orderTest(order: Order, value: string): Condition['test'] {
  const number = numberOf(value)
  const bound = Number.isNaN(number) ? parseDuration(value) : number
  if (bound === undefined) {
    throw new Error(`${order} compares with a number, a duration like 1.5s or an ISO time, and "${value}" is none`)
  }
  return (found) => ORDERS[order](numberOf(found), bound)
}

function equalityTest(value: string, ignoreCase: boolean): Condition['test'] {
  const pattern = ignoreCase ? new RegExp(`^${escapeRegExp(value)}$`, 'i') : undefined
  const equals = (text: string): boolean => pattern?.test(text) ?? text === value
  return (found) => (isObject(found) ? found.$js === 'undefined' && equals('undefined') : equals(`${found}`))
}

/** Throws an error that says why, if the text cannot be understood. */
export function parseCondition(text: string, ignoreCase = false): Condition {
  const [, left = text, sign, right = ''] = PARTS[0].exec(text) ?? PARTS[1].exec(text) ?? []
  const operator = sign as Condition['operator']
  const name = left.trim()
  // Any key may stand before `=`. If it was meant as an expression, the notice that nothing matches says so.
  const isPath = operator === '=' || !(NOT_IN_PATH.test(name) || (!operator && /\s/.test(name)))
  if (name === '' || !isPath) throw new Error(`cannot understand "${text}": ${FORMS}`)

  const path = parsePath(name)
  const isOrder = operator !== undefined && operator in ORDERS
  // `a = b` has spaces around its sign, while `a= b` has one in its value.
  const given = isOrder || left !== name ? right.trim() : right
  const value = name === 'level' ? `${levelOf(given) ?? given}` : given
  if (!operator) return { text, path, operator, value, test: () => true }
  if (operator === '!=' && value[0] === '=') throw new Error(`cannot understand "${text}": ${FORMS}`)
  return {
    text,
    path,
    operator,
    value,
    test: isOrder ? orderTest(operator as Order, value) : equalityTest(value, ignoreCase),
  }
}

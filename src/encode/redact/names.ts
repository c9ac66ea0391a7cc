import { matches } from '../../record/patterns.js'

/** Tells whether the value under this name is a secret. */
export type Hides = (name: string) => boolean

/** What stands in a text in place of a secret. */
export const MASK = '[redacted]'

const MAX_CACHED_NAMES = 1000
const MAX_CACHED_LENGTH = 100

/** A name, and its last part. pino's users write paths, forms send `user[password]`, and commands take `--password`. */
function formsOf(name: string): string[] {
  return [name, name.split(/^--|[.[\]"']/).findLast(Boolean) ?? name]
}

/** Makes the test for names of secrets, or nothing if there are no patterns. */
export function createRedactor(patterns: readonly string[] = []): Hides | undefined {
  if (!patterns.length) return undefined
  const lowered = `${patterns}`
    .toLowerCase()
    .split(',')
    // The last part of `user.*` would hide everything.
    .flatMap((pattern) => formsOf(pattern.trim()).filter((form, at) => !at || form !== '*'))
  // Programs use few keys, again and again.
  const cache = new Map<string, boolean>()
  return (name) => {
    const secret =
      cache.get(name) ?? formsOf(name.toLowerCase()).some((form) => lowered.some((pattern) => matches(pattern, form)))
    if (cache.size > MAX_CACHED_NAMES) cache.clear()
    if (name.length < MAX_CACHED_LENGTH) cache.set(name, secret)
    return secret
  }
}

/** Whether a piece of data is the name of a secret. A sentence or a path that mentions one is not. */
export function isSecretName(data: unknown, hides: Hides): boolean {
  return typeof data === 'string' && !/[\s/=]/.test(data) && hides(data)
}

/** The fields that say what the value beside them is, as in `{ name, value }` and in validators' errors. */
export const NAME_FIELDS = ['name', 'Name', 'key', 'Key', 'path', 'field', 'property']

/** Whether this field holds such a value: `value`, or one like `originalValue`. */
export function isValueField(field: string): boolean {
  return /value$/i.test(field)
}

/** Whether this attribute makes its element a secret: a form field, a `<meta>`, or `<add key="password" value="…"/>`. */
export function namesSecretElement(name: unknown, value: unknown, hides: Hides): boolean {
  return (name === 'type' || NAME_FIELDS.includes(name as string)) && isSecretName(value, hides)
}

/** Whether the attribute of this name holds such an element's secret. */
export function isValueAttribute(name: string): boolean {
  return name === 'content' || isValueField(name)
}

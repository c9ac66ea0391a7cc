/** Tells whether the value under this name is a secret. */
export type Hides = (name: string) => boolean

/** What stands in a text in place of a secret. */
export const MASK = '[redacted]'

/** What follows such a name, as in `TokenError: expired`, is a message. */
export const ERROR_NAME = /(?:Error|Exception|Warning)$/

/** Whether a piece of data is the name of a secret. A sentence or a path that mentions one is not. */
export function isSecretName(data: unknown, hides: Hides): boolean {
  return typeof data === 'string' && hides(data) && !/[\s/=]/.test(data)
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

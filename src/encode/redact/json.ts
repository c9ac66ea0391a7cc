import { type Hides, isSecretName, isValueField, MASK, NAME_FIELDS } from './names.js'

/** The rest of a text from where JSON starts: a bracket before a string, a list of numbers, or JSON that was quoted again. */
const FROM_JSON_ON = /(^"[[{]|^\[\d+,|[[{]\s*").*/s

/**
 * Separators, and then a string, an opening or a closing bracket, or a bare word. A string ends at a quote behind an even
 * number of backslashes, or with its line if it was cut short. A loop over its escapes would overflow the stack at some millions.
 */
const TOKEN = /([\s,:]*)(?:"((?:[^\n]*?[^\\\n])??(?:\\\\)*)(?:"|\\?(?=\n|$))|([[{])|([\]}])|[^\s,:"[\]{}]+|$)/g

const ESCAPE = /\\(u[\da-fA-F]{4}|["\\/bfnrt])/g

/**
 * Masks the secrets of the JSON in `text`, and passes its other strings through `maskInner`. It goes token by token,
 * since parsing would refuse a document that is cut short, and would change white space and long numbers.
 */
export function maskJson(text: string, hides: Hides, maskInner: (text: string) => string): string {
  // Names and values take turns after each bracket, in an object as in a list of headers. This is set between the two.
  let pendingName: string | undefined
  // The current object has a field such as `"name": "password"`.
  let valueIsSecret = false
  // How many brackets of a secret value are open.
  let hiddenDepth = 0

  const maskToken = (token: string, separators: string, escaped = '', opening?: string, closing?: string): string => {
    const step = opening ? 1 : closing ? -1 : 0
    if (hiddenDepth) {
      hiddenDepth += step
      return ''
    }
    const name = pendingName
    pendingName = undefined
    const isSecret =
      name &&
      (separators.includes(':')
        ? hides(name) || (valueIsSecret && isValueField(name))
        : separators.includes(',') && isSecretName(name, hides))
    if (isSecret && !closing) {
      hiddenDepth = step
      return `${separators}"${MASK}"`
    }
    if (step) {
      valueIsSecret = false
      return token
    }
    const content = escaped.replace(ESCAPE, (found) => JSON.parse(`"${found}"`))
    if (name === undefined) pendingName = content
    else valueIsSecret ||= NAME_FIELDS.includes(name) && isSecretName(content, hides)
    const masked = maskInner(content)
    return masked === content ? token : separators + JSON.stringify(masked)
  }
  return text.replace(FROM_JSON_ON, (json) => json.replace(TOKEN, maskToken))
}

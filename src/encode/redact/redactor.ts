import type { Redactor } from '../../record/redactor.js'
import { createRedactor as createNameTest } from './names.js'
import { maskText } from './text.js'

/** Makes the redactor for the `redact` option, or nothing if the list is empty. */
export function createRedactor(list: readonly (string | RegExp)[] = []): Redactor | undefined {
  const hides = createNameTest(list.filter((name) => typeof name === 'string'))
  if (!hides) return undefined
  const mask = (text: string): string => maskText(text, hides)
  return { hides, mask, maskStart: (text) => ({ text: mask(text), more: 0 }) }
}

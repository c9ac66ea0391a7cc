/** A variable's value without the white space and quotes that a shell can leave around it. Empty counts as unset. */
export function unquote(value: string | null | undefined): string | undefined {
  return value?.trim().replace(/^(["'])\s*(.*?)\s*\1$/s, '$2') || undefined
}

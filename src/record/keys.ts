/** A user's key that could be taken for one of ours gets one more `$`. */
export function escapeKey(key: string): string {
  return key[0] === '$' && /^\$+js(:|$)/.test(key) ? `$${key}` : key
}

/** A key as the user wrote it. */
export function unescapeKey(key: string): string {
  return key.replace(/^\$(?=\$+js(:|$))/, '')
}

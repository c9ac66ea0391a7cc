/** A user's key that could be taken for one of ours gets one more `$`. */
export function escapeKey(key: string): string {
  return key[0] === '$' && /^\$+js(:|$)/.test(key) ? `$${key}` : key
}

/** A key as the user wrote it. */
export function unescapeKey(key: string): string {
  return key.replace(/^\$(?=\$+js(:|$))/, '')
}

/** Whether an object lists this key among its first, in numeric order. Larger numbers are taken for such keys too. */
export function isIndex(name: string): boolean {
  return /^(0|[1-9]\d*)$/.test(name)
}

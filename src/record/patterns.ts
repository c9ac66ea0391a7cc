/** A parsed `DEBUG` list. */
export interface Filter {
  includes: string[]
  excludes: string[]
}

export function parseFilter(list = ''): Filter {
  const patterns = list.split(/[\s,]+/).filter(Boolean)
  return {
    includes: patterns.filter((pattern) => pattern[0] !== '-'),
    excludes: patterns.filter((pattern) => pattern[0] === '-').map((pattern) => pattern.slice(1)),
  }
}

export function formatFilter({ includes, excludes }: Filter): string {
  return [...includes, ...excludes.map((pattern) => `-${pattern}`)].join()
}

/** Whether `name` fits `pattern`, in which only `*` is special. Unlike a regular expression, this never backtracks. */
export function matches(pattern: string, name: string): boolean {
  const [first, ...rest] = pattern.split('*')
  const last = rest.pop()
  if (last === undefined) return name === first
  let at = first.length
  for (const piece of rest) {
    at = name.indexOf(piece, at)
    if (at < 0) return false
    at += piece.length
  }
  return name.startsWith(first) && name.endsWith(last) && at + last.length <= name.length
}

/** `exact` leaves out the main entry's rule that `app:*` includes `app`. */
export function allows({ includes, excludes }: Filter, name: string, exact?: boolean): boolean {
  const includesName = (pattern: string): boolean =>
    matches(pattern, name) || (!exact && pattern.endsWith(':*') && matches(pattern.slice(0, -2), name))
  return !excludes.some((pattern) => matches(pattern, name)) && includes.some(includesName)
}

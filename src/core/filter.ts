import { announceChange, type Filter, shared } from './shared.js'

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

/** Replaces the filter for good: the environment is not read again. */
export function pinFilter(filter: Filter): void {
  shared.filter = filter
  shared.pinned = true
  announceChange()
}

/** The filter in force. It follows a change of `DEBUG` first, unless code has set a filter. */
export function currentFilter(host: { readFilter(): string | undefined }): Filter {
  const list = host.readFilter()
  if (!shared.pinned && list !== shared.seen) {
    shared.seen = list
    shared.filter = parseFilter(list)
    announceChange()
  }
  return shared.filter
}

/** A variable's value without the white space and quotes that a shell can leave around it. Empty counts as unset. */
export function unquote(value: string | null | undefined): string | undefined {
  return value?.trim().replace(/^(["'])\s*(.*?)\s*\1$/s, '$2') || undefined
}

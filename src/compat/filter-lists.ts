// npm debug's `names` and `skips`. They hold patterns as in debug 4.4, and also take the RegExps of older versions.
import { currentFilter, pinFilter } from '../core/filter.js'
import { type Host, notice } from '../core/host.js'
import type { Filter } from '../record/patterns.js'

/** A RegExp's source, if it is only literal text and `.*`, with an anchor at either end or none. */
const WILDCARDS_ONLY = /^(\^)?((?:\.\*\??|\\\W|[^\\^$*+?()[\]{}|])*)(\$)?$/
const WILDCARD_OR_ESCAPE = /\.\*\??|\\(.)/g
/** No namespace in a filter holds a comma, so this pattern matches none. */
const NO_NAMESPACE = ','

/** `/^app:.*?$/` as `app:*`. */
function patternOf(host: Host, entry: unknown): string {
  if (typeof entry === 'string') return entry
  const [whole, start, body, end] = WILDCARDS_ONLY.exec((entry as RegExp | undefined)?.source ?? '|') ?? []
  if (whole === undefined) {
    notice(host, `${String(entry)} in debug.names or debug.skips is ignored: only text and .* can be matched`)
    return NO_NAMESPACE
  }
  const pattern = body.replace(WILDCARD_OR_ESCAPE, (_, escaped) => escaped ?? '*')
  return (start ? '' : '*') + pattern + (end ? '' : '*')
}

function listProperty(host: Host, side: keyof Filter): PropertyDescriptor {
  const watch: ProxyHandler<string[]> = {
    set(patterns, key, value) {
      Reflect.set(patterns, key, key === 'length' ? value : patternOf(host, value))
      pinFilter(host, currentFilter(host))
      return true
    },
  }
  return {
    configurable: true,
    get: () => new Proxy(currentFilter(host)[side], watch),
    set(entries: unknown[]) {
      pinFilter(host, { ...currentFilter(host), [side]: Array.from(entries, (entry) => patternOf(host, entry)) })
    },
  }
}

/** Gives `factory` the two lists. Assigning to one, or changing it in place, changes the filter. */
export function defineFilterLists(factory: object, host: Host, enumerable: boolean): void {
  Object.defineProperties(factory, {
    names: { ...listProperty(host, 'includes'), enumerable },
    skips: { ...listProperty(host, 'excludes'), enumerable },
  })
}

import { unquote } from '../platform/unquote.js'

/** What a page, a worker, an Electron renderer or an edge host may have. */
export const globals = globalThis as {
  localStorage?: {
    getItem(key: string): string | null
    setItem(key: string, value: string): void
    removeItem(key: string): void
  }
  location?: { hostname: string }
  navigator?: { userAgent?: string }
  process?: { env?: Record<string, string | undefined>; getBuiltinModule?(name: string): unknown }
}

/** The result of `action`, or `undefined` if the host refuses it. */
export function ifAllowed<Result>(action: () => Result): Result | undefined {
  try {
    return action()
  } catch {
    // A sandboxed frame throws at any use of its storage, and Deno at a variable that it may not read. Both count as unset.
  }
}

export function variable(name: string): string | undefined {
  return ifAllowed(() => unquote(globals.process?.env?.[name]))
}

/**
 * Whether the console is a browser's, which takes CSS through `%c` and lets objects be expanded.
 * jsdom and happy-dom pose as browsers, but name themselves too.
 */
export function hasBrowserConsole(): boolean {
  return /^Mozilla(?!.*dom\/)/i.test(`${globals.navigator?.userAgent}`)
}

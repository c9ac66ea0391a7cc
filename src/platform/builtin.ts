import { createRequire } from 'node:module'

interface Builtins {
  async_hooks: typeof import('node:async_hooks')
  console: typeof import('node:console')
  crypto: typeof import('node:crypto')
  dgram: typeof import('node:dgram')
  dns: typeof import('node:dns')
  fs: typeof import('node:fs')
  net: typeof import('node:net')
  os: typeof import('node:os')
  path: typeof import('node:path')
  perf_hooks: typeof import('node:perf_hooks')
  stream: typeof import('node:stream')
  timers: typeof import('node:timers')
  tty: typeof import('node:tty')
  url: typeof import('node:url')
  util: typeof import('node:util')
  v8: typeof import('node:v8')
  vm: typeof import('node:vm')
  worker_threads: typeof import('node:worker_threads')
}

const loaded: Partial<Builtins> = {}

/** Where our own dependencies are looked up from. Inside some bundles a module has no address. */
export function ownLocation(): string {
  return import.meta.url ?? process.execPath
}

/** A `require` for the file at `location`. Bundlers do not follow it. */
export function requireFrom(location: string): NodeJS.Require {
  return createRequire(location)
}

function load(id: string): unknown {
  return process.getBuiltinModule?.(id) ?? requireFrom(ownLocation())(id)
}

/** One of Node's modules, loaded at its first use: a program that logs nothing pays for none of them. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  loaded[name] ??= load(`node:${name}`) as Builtins[Name]
  return loaded[name] as Builtins[Name]
}

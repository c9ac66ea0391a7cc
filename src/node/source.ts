import { builtin } from '../platform/builtin.js'
import { permitted } from '../platform/environment.js'
import type { Source } from '../record/record.js'

let known: Source | undefined

function hostname(): string {
  try {
    return permitted({ name: 'sys', kind: 'hostname' }) ? builtin('os').hostname() : ''
  } catch {
    return ''
  }
}

/** Who is logging. */
export function source(): Source {
  known ??= { pid: process.pid, hostname: hostname(), threadId: builtin('worker_threads').threadId }
  return known
}

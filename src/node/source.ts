import { announceChange } from '../core/shared.js'
import { builtin } from '../platform/builtin.js'
import { permitted } from '../platform/environment.js'
import { beforeSnapshot, threadId } from '../platform/runtime.js'
import type { Source } from '../record/record.js'

let known: Source | undefined

function hostname(): string {
  try {
    return permitted({ name: 'sys', kind: 'hostname' }) ? builtin('os').hostname() : ''
  } catch {
    // Some sandboxes refuse the system call.
    return ''
  }
}

function identify(): Source {
  beforeSnapshot(() => {
    known = undefined
    announceChange()
  })
  return { pid: process.pid, hostname: hostname(), threadId: threadId() }
}

/** Who is logging. */
export function source(): Source {
  known ??= identify()
  return known
}

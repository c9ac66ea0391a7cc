import { builtin } from './builtin.js'

interface MockableBinding {
  _mockedBinding?: unknown
}

const fs = builtin('fs')

// mock-fs replaces `createWriteStream` each time that it is switched on or off, so the answer holds until that changes.
let examined: unknown
let binding: MockableBinding | undefined

/** Other packages wrap the same functions as mock-fs does, but only its own name its mark. */
function isFromMockFs(replacement: unknown): boolean {
  return typeof replacement === 'function' && Function.prototype.toString.call(replacement).includes('_mockedBinding')
}

function findBinding(): MockableBinding | undefined {
  // `process.binding` is deprecated, which can end a program. So it is only called where mock-fs has called it too.
  if (![fs.createWriteStream, process.chdir].some(isFromMockFs)) return undefined
  try {
    return (process as { binding?(name: string): MockableBinding }).binding?.('fs')
  } catch {
    // The permission model forbids it, and then mock-fs cannot be active either.
    return undefined
  }
}

/** mock-fs works below the `fs` module, in Node's binding, which leads to the mock while it has `_mockedBinding`. */
export function bindingUnderMockFs(): MockableBinding | undefined {
  if (fs.createWriteStream !== examined) {
    binding = findBinding()
    examined = fs.createWriteStream
  }
  return binding
}

/** Runs `action` with mock-fs, if it is active, switched off. */
export function withRealBinding<Result>(action: () => Result): Result {
  const mocked = bindingUnderMockFs()
  const mock = mocked?._mockedBinding
  if (!mock) return action()
  mocked._mockedBinding = undefined
  try {
    return action()
  } finally {
    mocked._mockedBinding = mock
  }
}

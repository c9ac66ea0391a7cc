import { builtin } from './builtin.js'

interface MockableBinding {
  _mockedBinding?: unknown
}

/** mock-fs works below the `fs` module, in Node's binding, which leads to the mock while it has `_mockedBinding`. */
export function bindingUnderMockFs(): MockableBinding | undefined {
  // `process.binding` is deprecated, so it is only called on the sign that mock-fs is active and has called it too:
  // the function that it puts in place of this one has no name.
  if (builtin('fs').createWriteStream?.name !== '') return undefined
  try {
    return (process as { binding?(name: string): MockableBinding }).binding?.('fs')
  } catch {
    // The permission model forbids it, and then mock-fs cannot be active either.
    return undefined
  }
}

/** Runs `action` with mock-fs, if it is active, switched off. */
export function withRealBinding<Result>(action: () => Result): Result {
  const binding = bindingUnderMockFs()
  const mock = binding?._mockedBinding
  if (!mock) return action()
  binding._mockedBinding = undefined
  try {
    return action()
  } finally {
    binding._mockedBinding = mock
  }
}

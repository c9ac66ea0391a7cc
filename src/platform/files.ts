// The real file system, whatever the program mocks: a record that is written to a mock is lost.
import { builtin } from './builtin.js'

interface MockableBinding {
  _mockedBinding?: unknown
}

const fs = builtin('fs')

/** mock-fs works below the `fs` module, in Node's binding, which leads to the mock while it has `_mockedBinding`. */
function bindingUnderMockFs(): MockableBinding | undefined {
  // `process.binding` is deprecated, so it is only called on the sign that mock-fs is active and has called it too:
  // the function that it puts in place of this one has no name.
  if (fs.createWriteStream?.name !== '') return undefined
  try {
    return (process as { binding?(name: string): MockableBinding }).binding?.('fs')
  } catch {
    // The permission model forbids it, and then mock-fs cannot be active either.
    return undefined
  }
}

/** Runs `action` with mock-fs, if it is active, switched off. */
export function withRealFiles<Result>(action: () => Result): Result {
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

function real<Call extends (...args: never[]) => unknown>(call: Call): Call {
  return ((...args) => (bindingUnderMockFs() ? withRealFiles(() => call(...args)) : call(...args))) as Call
}

/** The functions of `fs` as they were when this file was loaded, so that a later stub does not replace them. */
export const files = {
  constants: fs.constants,
  closeSync: real(fs.closeSync),
  existsSync: real(fs.existsSync),
  fstatSync: real(fs.fstatSync),
  mkdirSync: real(fs.mkdirSync),
  openSync: real(fs.openSync),
  readdirSync: real(fs.readdirSync),
  readFileSync: real(fs.readFileSync),
  readSync: real(fs.readSync),
  statSync: real(fs.statSync),
  writeSync: real(fs.writeSync),
}

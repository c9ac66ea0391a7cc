// The real file system, whatever the program mocks: a record that is written to a mock is lost.
import { builtin } from './builtin.js'
import { bindingUnderMockFs, withRealBinding } from './fs-binding.js'

const fs = builtin('fs')

function real<Call extends (...args: never[]) => unknown>(call: Call): Call {
  return ((...args) => (bindingUnderMockFs() ? withRealBinding(() => call(...args)) : call(...args))) as Call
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
  readlinkSync: real(fs.readlinkSync),
  readSync: real(fs.readSync),
  statSync: real(fs.statSync),
  writeSync: real(fs.writeSync),
}

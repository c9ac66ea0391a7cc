// Compiling code takes far longer than reading it. So the engine's second file is read with the first, and is compiled
// when it is needed: by then the file may be gone, or the program may have used up its descriptors.
import { builtin, ownLocation } from './builtin.js'
import { isBun, isDeno } from './environment.js'
import { files } from './files.js'
import { isSandboxed } from './runtime.js'

function readBeside(ownName: string, name: string): { path: string; code: Buffer } | undefined {
  const ownPath = ownLocation()
  // In a bundle there is no such file. A sandbox has a realm of its own, and the other runtimes have their own loaders.
  if (!ownPath.endsWith(ownName) || isSandboxed() || isBun() || isDeno()) return undefined
  const path = ownPath.slice(0, -ownName.length) + name
  try {
    return { path, code: files.readFileSync(path) }
  } catch {
    // Only the program's `require` can find it.
    return undefined
  }
}

/**
 * Returns a function that runs the CommonJS file `name`, which lies beside the running file `ownName`, and gives its
 * exports. Where that cannot be put off, `requireNow` loads the file at once. scripts/build/engine.js makes the call.
 */
export function deferFile(ownName: string, name: string, requireNow: () => unknown): () => unknown {
  const file = readBeside(ownName, name)
  if (!file) {
    const exported = requireNow()
    return () => exported
  }
  return () => {
    const module = { exports: undefined }
    builtin('vm').compileFunction(file.code.toString('latin1'), ['module'], { filename: file.path })(module)
    return module.exports
  }
}

// How the code that entry points share is cut into files, so that each source is in the package once for each format.
import { resolve } from 'node:path'

export const ENGINE = 'src/node/engine.ts'

/** All that `roots` import, directly or not, and themselves. */
function reachedFrom(roots, graph) {
  const reached = new Set(roots.map((root) => (root.startsWith('generated:') ? root : resolve(root))))
  for (const id of reached) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) reached.add(imported)
  return reached
}

/** A layer of `roots` and all that they import. */
export const allOf =
  (...roots) =>
  (graph) =>
    reachedFrom(roots, graph)

/** A layer of what `roots` have in common with Node's engine. */
export const sharedWithEngine =
  (...roots) =>
  (graph) => {
    const engine = reachedFrom([ENGINE], graph)
    return new Set([...reachedFrom(roots, graph)].filter((id) => engine.has(id)))
  }

/** What a switched-off logger needs on every platform. */
export const CORE = ['src/core/factory.ts', 'src/compat/debug-members.ts', 'src/platform/environment.ts']

/** rolldown's `codeSplitting` for layers by the name of their file. A source goes into the first that has it. */
export function splitInto(layers) {
  let members
  function name(id, graph) {
    members ??= Object.entries(layers).map(([file, find]) => [file, find(graph).add(`generated:${file}`)])
    return members.find(([, sources]) => sources.has(id))?.[0]
  }
  return { includeDependenciesRecursively: false, groups: [{ name, debugName: 'layers' }] }
}

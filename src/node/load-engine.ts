import { type NodeEngine, nodeEngine } from './engine.js'

/** The build replaces this file with one that only loads the engine when it is called: see scripts/build/node.js. */
export function loadEngine(): NodeEngine {
  return nodeEngine
}

import { type NodeEngine, nodeEngine } from './engine.js'

/** The CommonJS build replaces this file with one that only requires the engine when it is called. */
export function loadEngine(): NodeEngine {
  return nodeEngine
}

import { type NodeEngine, nodeEngine } from './engine.js'

/** In CommonJS, this becomes a `require` that only runs when it is called: see scripts/build/common-js.js. */
export function loadEngine(): NodeEngine {
  return nodeEngine
}

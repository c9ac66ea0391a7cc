// Values that people log. Each case has `make`, which gives the value or a native promise of it, and `facts`: the
// strings and patterns that its text must hold, because they are what someone logs it for. `ownFacts` are those that
// show with `useToJSON: false`. `alsoRedact` names a secret that the library has put under a name of its own.
import clients from './clients.js'
import databases from './databases.js'
import datesAndNumbers from './dates-and-numbers.js'
import models from './models.js'
import node from './node.js'
import parsers from './parsers.js'
import rpc from './rpc.js'
import servers from './servers.js'
import services from './services.js'
import state from './state.js'
import { cleanUp, Exactly, REDACT } from './support.js'
import validators from './validators.js'

const CASES = {
  ...clients,
  ...servers,
  ...databases,
  ...validators,
  ...datesAndNumbers,
  ...state,
  ...parsers,
  ...rpc,
  ...models,
  ...services,
  ...node,
}

/** Makes each value whose name matches `pattern`, and keeps its servers and sockets open until the next is asked for. */
export async function* corpus(pattern = /./) {
  for (const [name, { make, facts, ownFacts = [], alsoRedact = [] }] of Object.entries(CASES)) {
    if (!pattern.test(name)) continue
    // Awaiting a query builder would run the query.
    let made = make()
    if (made instanceof Promise) made = await made
    yield {
      name,
      facts,
      ownFacts,
      redact: [...REDACT, ...alsoRedact],
      value: made instanceof Exactly ? made.value : made,
    }
    await cleanUp()
  }
}

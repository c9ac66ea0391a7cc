// A transport module. Run it with DEBUG='shop:*' DEBUG_TRANSPORT=./examples/count-transport.ts tsx examples/values.ts
import { defineTransport } from 'debugprint/transport'

const counts = new Map<string, number>()

export default defineTransport(({ namespace }) => counts.set(namespace, (counts.get(namespace) ?? 0) + 1), {
  close: () => console.log(counts),
})

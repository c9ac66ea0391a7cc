// Logs one document again and again: node document.js <rows> <times>
import createDebug, { flush } from 'debugprint'
import { request } from '../workloads.js'
import { report } from './report.js'

const [rows, times] = process.argv.slice(2).map(Number)
const debug = createDebug('bench')
const document = Array.from({ length: rows }, (_, n) => ({ ...request(n), seen: new Date(n), tags: new Set([n]) }))

const start = performance.now()
for (let n = 0; n < times; n++) debug(document, 'document')
await flush()
report({ wall: (performance.now() - start) / times })

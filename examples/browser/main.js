// Serve this folder with `npx vite examples/browser`.
import createDebug from 'debugprint'

const debug = createDebug('shop:cart')

debug('%d items for %s', 3, 'Ada')
debug({ total: 90, coupons: new Set(['XMAS']) }, 'after discount')
debug(document.querySelector('#cart'), 'list')

// A worker has no localStorage, so it is told the filter.
new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).postMessage(createDebug.filter)

// To try things in the console.
globalThis.createDebug = createDebug

// What the shop does in every framework. Each record names the order, so a test can tell whose it is.
import { promisify } from 'node:util'
import createDebug from 'debugprint'
import { callService } from './call-service.mjs'
import { findPrice } from './prices.mjs'

const debug = createDebug('shop:orders')

export function placeOrder({ sku, fails }, response) {
  response.on('finish', () => debug('answered %s', sku))
  return debug.span(`order ${sku}`, async () => {
    const { cents } = await promisify(findPrice)(sku)
    await callService(`${process.env.STOCK_URL}/${sku}`).then((answer) => answer.text())
    debug({ sku, cents }, 'reserved')
    if (fails) throw new Error(`no payment for ${sku}`)
    return { cents }
  })
}

/** Reads a body by its events, which come from the connection and not from the handler. */
export function upload(request) {
  return new Promise((_, reject) => {
    request.on('data', (chunk) => debug('got %s', `${chunk}`))
    request.on('end', () => {
      debug('upload ended')
      reject(new Error('no room'))
    })
  })
}

// Five checkouts at once, one of which fails, and a watch on a cart. Run it on a terminal, with DEBUG='shop:*'.
import { setTimeout as sleep } from 'node:timers/promises'
import createDebug, { withContext } from 'debugprint'

const http = createDebug('shop:http')
const cart = createDebug('shop:cart')
const card = createDebug('shop:card')

Error.stackTraceLimit = 2

function applyPromos(): void {
  const basket = { lines: [{ sku: 'tea-01', cents: 1004 }], coupons: new Set(['XMAS']) }
  const changed = cart.watch(basket)
  basket.lines[0].cents -= 100
  changed('after promos')
}

async function charge(user: string, delay: number): Promise<void> {
  await sleep(delay)
  if (user === 'alan') throw new Error('card declined')
  card({ cents: 904n, checks: new Set(['cvc']) }, 'paid')
}

async function checkout(user: string, delay: number): Promise<void> {
  await sleep(5)
  if (user === 'ada') applyPromos()
  await card.span('charge', () => charge(user, delay))
}

const delays = { ada: 40, grace: 10, alan: 20, edsger: 50, barbara: 30 }
await Promise.allSettled(
  Object.entries(delays).map(([user, delay], at) =>
    withContext({ requestId: `r${at + 1}`, user }, () => http.span('POST /checkout', () => checkout(user, delay))),
  ),
)

// A type of your own, shown your way, and XML. Run it with DEBUG=shop.
import { DOMParser } from '@xmldom/xmldom'
import createDebug, { useFormat } from 'debugprint'

class Money {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}
}

useFormat((value) => value instanceof Money && `${(value.cents / 100).toFixed(2)} ${value.currency}`)

const debug = createDebug('shop')
debug(new Money(1250, 'EUR'), 'price')
debug(
  new DOMParser().parseFromString('<order id="7"><item sku="tea">Earl <b>Grey</b></item></order>', 'text/xml'),
  'order',
)

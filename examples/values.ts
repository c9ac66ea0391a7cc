// Values that other loggers lose. Run it with DEBUG='shop:*'.
import createDebug from 'debugprint'

class Customer {
  id = 9007199254740993n
  name = 'Ada'
}

const cart = createDebug('shop:cart')
const pay = createDebug('shop:pay')
const db = createDebug('shop:db')

cart('%d items for %s', 3, 'Ada')
cart({ total: 90 }, 'after discount')
db(new Map([['tea', 12]]), 'stock')
pay(
  {
    customer: new Customer(),
    card: { expires: new Date('2027-03-01'), billing: { address: { city: 'London', geo: [51.5, -0.12] } } },
    signature: Buffer.from('ok'),
    retry: undefined,
  },
  'charge',
)
pay('gateway said', { status: 201, captured: true })

// Values that other loggers lose. Run it with DEBUG='shop:*'.
import createDebug from 'debugprint'

class Customer {
  id = 9007199254740993n
  name = 'Ada'
}

class Money {
  constructor(private readonly cents: number) {}

  toJSON(): string {
    return (this.cents / 100).toFixed(2)
  }
}

const cart = createDebug('shop:cart')
const pay = createDebug('shop:pay')
const db = createDebug('shop:db')

cart('%d items for %s', 3, 'Ada')
db.span('load stock', () =>
  db([
    { sku: 'tea-01', name: 'Earl Grey', price: new Money(450), stock: 12, organic: true },
    { sku: 'tea-02', name: 'Sencha', price: new Money(725), stock: 140, organic: false },
    { sku: 'pot-07', name: 'Iron teapot', price: new Money(3900), stock: 0, organic: null },
  ]),
)
cart({ total: new Money(5075), coupons: new Set(['XMAS']) }, 'after discount')
pay(
  {
    customer: new Customer(),
    card: { expires: new Date('2027-03-01'), billing: { address: { city: 'London', geo: [51.5, -0.12] } } },
    signature: Buffer.from('ok'),
    retry: undefined,
  },
  'charge',
)
pay('gateway said', Promise.resolve({ status: 201, captured: true }))

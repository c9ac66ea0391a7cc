// The README's example. Run it with DEBUG='shop:*'.
import createDebug from 'debugprint'

const debug = createDebug('shop:cart')

debug('%d items for %s', 3, 'Ada')
debug({ total: 90, coupons: new Set(['XMAS']) }, 'after discount')

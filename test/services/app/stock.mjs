// The second service, on Node's own server.
import { createServer } from 'node:http'
import createDebug from 'debugprint'
import { requestContext } from './request-context.mjs'

const debug = createDebug('stock')

const server = createServer((request, response) =>
  requestContext(request, response, () => {
    debug(request.url.slice(1))
    response.end()
  }),
).listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`))

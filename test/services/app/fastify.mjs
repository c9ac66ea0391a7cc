import { app } from './fastify-app.mjs'
import { placeOrder, upload } from './orders.mjs'

app.addContentTypeParser('application/octet-stream', (_request, _body, done) => done())
app.post('/orders', (request, reply) => placeOrder(request.body, reply.raw))
app.post('/upload', (request) => upload(request.raw))

await app.listen({ host: '127.0.0.1', port: 0 })
console.log(`port ${app.server.address().port}`)

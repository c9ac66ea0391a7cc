import { app } from './nest-app.js'

const server = await app.listen(0, '127.0.0.1')
console.log(`port ${server.address().port}`)

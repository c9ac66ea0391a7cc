import express from 'express'
import { app } from './express-app.mjs'
import { placeOrder, upload } from './orders.mjs'

app.post('/orders', express.json(), async (request, response) =>
  response.json(await placeOrder(request.body, response)),
)
app.post('/upload', upload)

const server = app.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`))

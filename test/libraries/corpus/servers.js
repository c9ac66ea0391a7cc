import http from 'node:http'
import Hapi from '@hapi/hapi'
import express from 'express'
import fastify from 'fastify'
import { Hono } from 'hono'
import Koa from 'koa'
import { HEADERS, inHandler, LOGIN, LOOPBACK, PATH } from './support.js'

const ROUTE = '/orders/:id'
/** hapi parses the cookie header, so a user has to name the cookie too. */
const PARSED_COOKIES = ['sid']
const REQUEST_FACTS = [/post/i, '/orders/42', 'trace-9']

function inExpress(pick) {
  return inHandler((keep) => {
    const app = express().use(express.json())
    app.post(ROUTE, (request, response) => {
      Object.assign(request, { _user: 'grace', client: 'mobile-app', agent: 'smith' })
      response.status(201).set('etag', 'v17').locals.cart = 'cart-3'
      keep(pick(request, response))
    })
    return http.createServer(app)
  })
}

function inFastify(pick) {
  return inHandler(async (keep) => {
    const app = fastify()
    app.post(ROUTE, (request, reply) => keep(pick(request, reply.code(201).header('etag', 'v17'))))
    await app.ready()
    return app.server
  })
}

function inKoa(pick) {
  return inHandler((keep) => http.createServer(new Koa().use((context) => keep(pick(context))).callback()))
}

function inHapi(pick) {
  return inHandler((keep) => {
    const server = Hapi.server({ host: LOOPBACK, autoListen: false })
    server.route({ method: 'POST', path: '/orders/{id}', handler: (request, toolkit) => keep(pick(request, toolkit)) })
    return server.listener
  })
}

function honoContext() {
  return new Promise((resolve) => {
    const app = new Hono().post(ROUTE, (context) => {
      resolve(context)
      return context.text('ok')
    })
    app.request(PATH, { method: 'POST', headers: HEADERS, body: JSON.stringify(LOGIN) })
  })
}

export default {
  'express request': {
    make: () => inExpress((request) => request),
    facts: [...REQUEST_FACTS, "user: 'ada'", "id: '42'", 'grace', 'mobile-app', 'smith'],
  },
  'express response': { make: () => inExpress((_, response) => response), facts: ['statusCode: 201', 'v17', 'cart-3'] },
  'express request and response': {
    make: () => inExpress((request, response) => ({ request, response })),
    facts: [...REQUEST_FACTS, 'statusCode: 201'],
  },
  'express app': { make: () => express().set('title', 'shop-front'), facts: ['shop-front'] },
  'express router': { make: () => express.Router().get(ROUTE, function showOrder() {}), facts: ['stack', 'Layer'] },
  'fastify request': {
    make: () => inFastify((request) => request),
    facts: [...REQUEST_FACTS, "user: 'ada'", "id: '42'", "page: '7'"],
  },
  'fastify reply': { make: () => inFastify((_, reply) => reply), facts: ['Reply', 'statusCode: 201', 'v17'] },
  'fastify instance': { make: () => fastify().decorate('shopName', 'shop-front'), facts: ['shop-front'] },
  'koa context': { make: () => inKoa((context) => context), facts: [...REQUEST_FACTS, 'status: 404'] },
  'koa request': { make: () => inKoa((context) => context.request), facts: REQUEST_FACTS },
  'hapi request': {
    make: () => inHapi((request) => request),
    alsoRedact: PARSED_COOKIES,
    facts: [...REQUEST_FACTS, "user: 'ada'", "id: '42'", "page: '7'"],
  },
  'hapi response': {
    make: () => inHapi((_, toolkit) => toolkit.response({ note: 'out of stock' }).code(409)),
    alsoRedact: PARSED_COOKIES,
    facts: ['statusCode: 409', 'out of stock'],
  },
  'hapi server': { make: () => Hapi.server({ host: LOOPBACK, port: 8123 }), facts: ['8123'] },
  'hono context': { make: honoContext, facts: ['Context', 'finalized'] },
  'hono request': { make: async () => (await honoContext()).req, facts: REQUEST_FACTS },
}

// Programs that know nothing of debugprint, each with a namespace that its dependencies log to.
const serve = `const server = express().get('/', (req, res) => res.send('ok')).listen(0, '127.0.0.1', async () => {
  await fetch('http://127.0.0.1:' + server.address().port, { headers: { connection: 'close' } }); server.close() })`
const chat = `const web = http.createServer(); const sockets = new Server(web); sockets.on('connection', (socket) => socket.emit('hello'))
  web.listen(0, '127.0.0.1', () => { const client = io('http://127.0.0.1:' + web.address().port, { transports: ['websocket'] }).on('hello', () => { client.close(); sockets.close() }) })`

export const PROGRAMS = [
  ['express4.cjs', 'express:router', `const express = require('express4'); ${serve}`],
  ['express4.mjs', 'express:router', `import express from 'express4'; ${serve}`],
  ['express5.cjs', 'router', `const express = require('express'); ${serve}`],
  ['express5.mjs', 'router', `import express from 'express'; ${serve}`],
  [
    'socket-io.cjs',
    'socket.io-client:socket',
    `const http = require('http'), { Server } = require('socket.io'), { io } = require('socket.io-client'); ${chat}`,
  ],
  [
    'socket-io.mjs',
    'socket.io:server',
    `import http from 'http'; import { Server } from 'socket.io'; import { io } from 'socket.io-client'; ${chat}`,
  ],
  ['direct.mjs', 'direct', `import debug from 'debug'; debug('direct')('hello')`],
]
export const PRELOADED = PROGRAMS.flatMap((program) => ['--import', '-r'].map((flag) => [flag, ...program]))

// What `pino/file` does, without its closing fsync; or a socket.
import { once } from 'node:events'
import { connect } from 'node:net'
import pino from 'pino'
import { skipFsync } from '../contenders.js'

export default async function target({ file, port }) {
  skipFsync()
  const stream = file ? pino.destination({ dest: file, sync: false }) : connect(Number(port), '127.0.0.1').resume()
  await once(stream, 'ready')
  return stream
}

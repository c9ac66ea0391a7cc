// Ends the program before it connects to anything but the servers that the test has started.
import { Socket } from 'node:net'

const { connect } = Socket.prototype

Socket.prototype.connect = function (...args) {
  const [first, second] = args.flat()
  const { host, port } = typeof first === 'object' ? first : { port: first, host: second }
  if (host === '127.0.0.1' && process.env.OUR_PORTS.split(',').includes(`${port}`)) return connect.apply(this, args)
  console.error(`refused to connect to ${host}:${port}`)
  process.exit(99)
}

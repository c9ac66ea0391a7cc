import { setTimeout as sleep } from 'node:timers/promises'
import createDebug from 'debugprint'

const debug = createDebug('shop:auth')

export async function authenticate(request) {
  debug(request.headers, 'logging in')
  await sleep(Math.random() * 10)
  return { id: request.headers['x-user'] }
}

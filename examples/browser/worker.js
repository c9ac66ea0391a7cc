import createDebug, { enable } from 'debugprint'

const debug = createDebug('shop:worker')

addEventListener('message', ({ data }) => {
  enable(data)
  debug('ready')
  postMessage('done')
})

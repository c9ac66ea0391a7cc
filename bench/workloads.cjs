// What is logged. Values differ from call to call, and are made before the clock starts.
const POOL = 100
const METHODS = ['GET', 'POST', 'PUT', 'DELETE']
const NAMES = ['Ada', 'Grace', 'Edsger', 'Barbara', 'Donald', 'Radia', 'Ken']

/** Through JSON, so that strings are flat and objects look like parsed data, for every contender alike. */
const pool = (make) => JSON.parse(JSON.stringify(Array.from({ length: POOL }, (_, n) => make(n))))

const request = (n) => ({
  id: 100_000 + n * 37,
  method: METHODS[n % 4],
  url: `/api/orders/${(n * 7919) % 10_000}?page=${n % 9}`,
  status: n % 11 ? 200 : 404,
  ms: ((n * 131) % 5000) / 10,
  cached: n % 3 === 0,
})

const withSecret = (n) => ({
  id: n,
  method: METHODS[n % 4],
  url: `/api/users/${n}`,
  headers: { host: 'example.test', authorization: `Bearer abc${n}` },
  tags: ['a', 'b'],
})

class User {
  constructor({ id, name, email }) {
    Object.assign(this, { id, name, email, password: 'x', since: new Date(1e12 + id), roles: ['admin'] })
  }
}
const users = () => pool((id) => ({ id, name: `Ada ${id}`, email: `u${id}@example.test` })).map((row) => new User(row))

function errors() {
  const made = pool((n) => `no user ${n}`).map((text) =>
    Object.assign(new Error(text), { code: 'E_USER', status: 404 }),
  )
  // V8 writes a stack when it is first read, which is no logger's work.
  return made.filter((error) => error.stack)
}

const SHAPES = [
  request,
  (n) => ({ user: { id: n, name: `Zoë Müller ${n}`, roles: ['admin', 'éditeur'] }, ok: true }),
  (n) => ({ 商品: `抹茶ラテ ${n}`, price: 480 + n / 4, tags: ['飲み物', '🍵'] }),
  (n) => ({ sql: `SELECT * FROM "orders"\nWHERE id = ${n}`, rows: n % 50, error: null }),
  (n) => ({ [`shard${n % 40}`]: { lag: n / 7, leader: n % 2 === 0 } }),
  (n) => [n, n + 1, n * 1e6, 'Привет, мир'],
  (n) => ({
    event: 'retry',
    attempt: n % 5,
    at: 1_766_318_400_000 + n,
    reason: 'connection reset by peer. '.repeat(6),
  }),
  (n) => ({
    from: { x: n, y: -n },
    to: { x: n / 3, y: 0 },
    path: [
      [1, 2],
      [3, n],
    ],
  }),
]

const captioned = (count, caption, make) => ({
  count,
  mark: caption,
  data: () => pool(make),
  debugprint: (log, value) => log(value, caption),
  debug: (log, value) => log(`${caption} %o`, value),
  // neo-debug formats with util.format, where %o lists hidden properties and %j is the quick way.
  'neo-debug': (log, value) => log(`${caption} %j`, value),
  pino: (log, value) => log.debug({ value }, caption),
  logtape: (log, value) => log.debug(caption, { value }),
  floor: (log, value) => log(JSON.stringify(value)),
})

/** Each has a call in the idiom of each API, and a `mark` that every record must hold afterwards. */
const WORKLOADS = {
  text: {
    count: 300_000,
    mark: 'cache miss',
    data: () => pool((n) => `cache miss for key ${n * 7919}`),
    debugprint: (log, text) => log(text),
    debug: (log, text) => log(text),
    pino: (log, text) => log.debug(text),
    logtape: (log, text) => log.debug(text),
  },
  printf: {
    count: 300_000,
    mark: ' items for ',
    data: () => pool((n) => NAMES[n % NAMES.length]),
    debugprint: (log, name, n) => log('%d items for %s', n, name),
    debug: (log, name, n) => log('%d items for %s', n, name),
    pino: (log, name, n) => log.debug('%d items for %s', n, name),
    logtape: (log, name, n) => log.debug`${n} items for ${name}`,
  },
  object: captioned(300_000, 'incoming', request),
  nested: captioned(200_000, 'incoming', withSecret),
  instance: { ...captioned(200_000, 'incoming'), data: users },
  error: {
    ...captioned(200_000, 'failed'),
    data: errors,
    pino: (log, err) => log.debug({ err }, 'failed'),
  },
  inline: {
    count: 100_000,
    mark: 'got ',
    data: () => pool(request),
    debugprint: (log, value) => log('got %o', value),
    debug: (log, value) => log('got %o', value),
    pino: (log, value) => log.debug('got %o', value),
  },
  /** A request of a service: a context, a span, an object, a text and an instance. That is five lines. */
  request: {
    count: 40_000,
    mark: ' items for ',
    data() {
      const people = users()
      return pool(withSecret).map((incoming, n) => ({ incoming, user: people[n] }))
    },
    debugprint: (log, { incoming, user }, n, { withContext }) =>
      withContext({ requestId: `r${n}` }, () =>
        log.span('handle', () => {
          log(incoming, 'incoming')
          log('%d items for %s', n, user.name)
          log(user, 'user')
        }),
      ),
    pino(parent, { incoming, user }, n) {
      const log = parent.child({ requestId: `r${n}` })
      const start = performance.now()
      log.debug('handle starts')
      log.debug({ value: incoming }, 'incoming')
      log.debug('%d items for %s', n, user.name)
      log.debug({ value: user }, 'user')
      log.debug({ duration: performance.now() - start }, 'handle ends')
    },
  },
  array: captioned(10_000, 'batch', (n) => Array.from({ length: 50 }, (_, at) => request(n + at))),
  mixed: captioned(300_000, 'mixed', (n) => SHAPES[n % SHAPES.length](n)),
  appended: {
    count: 100_000,
    mark: 'response',
    data: () => pool(request),
    debugprint: (log, value) => log('response', value),
    debug: (log, value) => log('response', value),
  },
}

module.exports = { request, WORKLOADS }

// The recipes that pass records on to OpenTelemetry, Sentry and pino.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { describe, expect, onTestFinished, test } from 'vitest'
import { lines, records, until } from '../support/child.js'
import { launch, project, RECIPES, serve, variablesOf } from './project.js'

const LOGGER = `import createDebug, { dump, withContext } from 'debugprint'; const debug = createDebug('shop:cart');\n`

describe('OpenTelemetry', () => {
  const fromAnyValue = ({ kvlistValue, arrayValue, ...scalar }) =>
    kvlistValue ? fromPairs(kvlistValue.values) : (arrayValue?.values.map(fromAnyValue) ?? Object.values(scalar)[0])
  const fromPairs = (pairs) => Object.fromEntries(pairs.map(({ key, value }) => [key, fromAnyValue(value)]))

  /** Runs `code` with the recipe, and returns what a collector on loopback got. */
  async function collect(code, env) {
    const [logs, spans] = [[], []]
    const collector = createServer(async (request, response) => {
      const { resourceLogs = [], resourceSpans = [] } = JSON.parse(Buffer.concat(await request.toArray()))
      logs.push(...resourceLogs.flatMap(({ scopeLogs }) => scopeLogs.flatMap((scope) => scope.logRecords)))
      spans.push(...resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans)))
      response.setHeader('content-type', 'application/json').end('{}')
    })
    await once(collector.listen(0, '127.0.0.1'), 'listening')
    onTestFinished(() => collector.close())
    const { port } = collector.address()
    const app = `${LOGGER} import { trace } from '@opentelemetry/api'; import { sdk } from './telemetry.mjs'
      import { setTimeout as sleep } from 'node:timers/promises'
      const traced = (name, body) => trace.getTracer('shop').startActiveSpan(name, async (span) => { await body(); span.end() })
      ${code}`
    const run = await launch(project({ 'app.mjs': app }), ['--import', './telemetry.mjs', 'app.mjs'], {
      env: { ...variablesOf('OTEL_'), OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}`, ...env },
      ports: [port],
    }).ended
    expect(run).toMatchObject({ stderr: '', code: 0 })
    return {
      logs: logs.map((log) => ({ ...log, body: log.body.stringValue, attributes: fromPairs(log.attributes) })),
      idsOf(name) {
        const { traceId, spanId } = spans.find((span) => span.name === name)
        return { traceId, spanId, flags: 1 }
      },
    }
  }

  test('each record arrives with the ids of the span that it was logged in', async () => {
    const { logs, idsOf } = await collect(`
      debug('outside')
      await Promise.all([1, 2, 3].map((n) => traced('request ' + n, async () => {
        await sleep(9 - n * 3)
        await traced('query ' + n, async () => { await sleep(n); debug('query ' + n) })
        await debug.span('request ' + n, () => sleep(n))
      })))
      let open
      await traced('opened here', () => { open = debug.span('opened here') })
      await traced('ended elsewhere', () => open.end())
      await sdk.shutdown()`)
    expect(logs).toHaveLength(12)
    expect(logs[0]).not.toHaveProperty('traceId')
    for (const log of logs.slice(1)) expect(log).toMatchObject(idsOf(log.attributes.span?.name ?? log.body))
  })

  test('a record from the history keeps its ids and its time', async () => {
    const { logs, idsOf } = await collect(
      `let traceId
       await traced('other', () => debug('not dumped'))
       await traced('failing', () => { debug('%d', Date.now()); traceId = trace.getActiveSpan().spanContext().traceId })
       await sleep(300)
       await traced('later', () => dump({ trace_id: traceId }))
       await sdk.shutdown()`,
      { DEBUG: '', DEBUG_HISTORY: 'shop:*' },
    )
    const dumped = logs.filter((log) => log.attributes.history && log.attributes.namespace === 'shop:cart')
    expect(dumped).toMatchObject([idsOf('failing')])
    expect(dumped[0].timeUnixNano / 1e6 - dumped[0].body).toBeLessThan(299)
  })

  test('a value call has a body, and its value as an attribute', async () => {
    const { logs } = await collect(
      `withContext({ requestId: 'a' }, () => debug({ total: 90, password: 'a', token: 'b' }, 'checkout'))
       debug([1, 2]); debug(undefined); debug.value('')
       await sdk.shutdown()`,
      { DEBUG_REDACT: 'password,token' },
    )
    expect(logs.map((log) => log.body)).toEqual(['checkout', '[1,2]', '{"$js":"undefined"}', '""'])
    expect(logs[0].attributes).toMatchObject({
      namespace: 'shop:cart',
      context: { requestId: 'a' },
      value: { total: 90, password: { $js: 'redacted' }, token: { $js: 'redacted' } },
    })
  })

  test('what the page says is dropped is, and its remedies help', async () => {
    const burst = `for (let n = 0; n < 4000; n++) debug('line'); await sdk.shutdown()`
    expect((await collect(burst)).logs.length).toBeLessThan(4000)
    expect((await collect(burst, { OTEL_BLRP_MAX_QUEUE_SIZE: '4000' })).logs).toHaveLength(4000)
    expect((await collect(`debug('last'); process.exit()`)).logs).toEqual([])
    const { logs } = await collect(
      `const car = { constructor: 'Lotus' }; debug(car); debug('%j', car); await sdk.shutdown()`,
    )
    expect(logs[0].attributes).not.toHaveProperty('value')
    expect(logs[1].body).toBe('{"constructor":"Lotus"}')
  })
})

test("a report to Sentry carries its request's records", async () => {
  const options = `dsn: 'http://key@127.0.0.1/1',
    transport: (options) => Sentry.createTransport(options, async ({ body }) => {
      console.log('envelope', JSON.stringify(Buffer.from(body).toString()))
      return { statusCode: 200 }
    }),`
  const cwd = project({
    'sentry.mjs': RECIPES['sentry.mjs'].replace('// Your other options go here.', options),
    'app.mjs': `${LOGGER} import * as Sentry from '@sentry/node'; import { app } from './express-app.mjs'
      app.get('/:n', async ({ params: { n } }, response) => {
        debug({ n }, 'cart ' + n)
        await new Promise((resolve) => setTimeout(resolve, 20))
        if (n % 2) throw new Error('failed ' + n)
        response.end()
      })
      Sentry.setupExpressErrorHandler(app)
      app.use((error, request, response, next) => response.status(500).end())
      const server = app.listen(0, '127.0.0.1', () => {
        debug('listening')
        Sentry.captureException(new Error('failed outside'))
        console.log('port ' + server.address().port)
      })`,
  })
  const shop = await serve(cwd, ['--import', './sentry.mjs', 'app.mjs'], {
    env: { ...variablesOf('DEBUG_HISTORY'), DEBUG_TRANSPORT: 'ndjson:shop.log' },
  })
  const headersOf = (n) => ({ 'x-request-id': `r${n}`, 'x-user': `u${n}`, authorization: 'Bearer hunter2hunter2' })
  await Promise.all(Array.from({ length: 20 }, (_, n) => fetch(`${shop.url}/${n}`, { headers: headersOf(n) })))
  const reports = () =>
    [...shop.stdout.matchAll(/^envelope (.*)\n/gm)]
      .map(([, text]) => records(JSON.parse(text)))
      .filter(([, header]) => header.type === 'event')
  await until(() => reports().length >= 11)

  const byError = new Map(reports().map(([, , event, ...rest]) => [event.exception.values[0].value, { event, rest }]))
  expect(byError.get('failed outside').rest).toEqual([])
  for (let n = 1; n < 20; n += 2) {
    const { event, rest } = byError.get(`failed ${n}`)
    const crumbs = event.breadcrumbs.filter((crumb) => crumb.category.startsWith('shop:'))
    expect(crumbs.map((crumb) => crumb.message)).toEqual(['logging in', `cart ${n}`])
    expect(rest).toMatchObject([
      { type: 'attachment', filename: 'debug.ndjson' },
      { context: { requestId: `r${n}` }, value: { authorization: { $js: 'redacted' } } },
      { context: { requestId: `r${n}`, userId: `u${n}` }, value: { n: `${n}` } },
    ])
  }
  expect(shop.stderr).toBe('')
})

test("records go into the application's pino logger, with a message and each key once", async () => {
  const cwd = project({
    'logger.mjs': `import pino from 'pino'; export const logger = pino().child({ service: 'shop' })`,
    'app.mjs': `${LOGGER} import './to-pino.mjs'; import { logger } from './logger.mjs'
      logger.debug('hidden'); logger.info('own')
      debug('100%% of %d', 3); debug({ msg: 'mine', level: 1 }, 'cart'); debug([1])
      withContext({ requestId: 'a' }, () => { debug.span('load', () => {}); createDebug('kept')('earlier') })
      dump()`,
  })
  const run = await launch(cwd, ['app.mjs'], { env: { DEBUG: 'shop:*', DEBUG_HISTORY: 'kept' } }).ended
  // Parsing keeps only one of two equal keys, so a line with both would come back shorter.
  for (const line of lines(run.stdout)) expect(JSON.stringify(JSON.parse(line))).toBe(line)
  expect(records(run.stdout)).toMatchObject([
    { level: 30, msg: 'own' },
    { level: 20, service: 'shop', namespace: 'shop:cart', msg: '100% of 3' },
    { level: 20, msg: 'cart', value: { msg: 'mine', level: 1 } },
    { msg: '[1]' },
    { msg: '▸ load', context: { requestId: 'a' } },
    { duration: expect.any(Number) },
    { namespace: 'debugprint' },
    { msg: 'earlier', history: true, loggedAt: expect.any(Number) },
  ])
  expect(run).toMatchObject({ stderr: '', code: 0 })
})

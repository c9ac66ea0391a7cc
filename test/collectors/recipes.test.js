// Proves the recipes of docs/shipping.md, with the very text of that page.
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { fixture, folder, lines, messages, numbered, shell, start, until } from '../support/child.js'
import { freePort } from '../support/servers.js'

const page = readFileSync('docs/shipping.md', 'utf8')
const block = (word) => [...page.matchAll(/```\w+\n([\s\S]*?)```/g)].find(([, code]) => code.includes(word))[1]

test('rsyslog stores every record, whole', async () => {
  const port = await freePort()
  const cwd = folder()
  const config = block('imtcp').replace('5170', port).replace('/var/log/debugprint.log', join(cwd, 'out'))
  const home = folder({ 'rsyslog.conf': config })
  const env = { PATH: `${process.env.PATH}:/usr/sbin:/sbin` }
  start('rsyslogd', ['-n', '-f', join(home, 'rsyslog.conf'), '-i', join(home, 'pid')], { env })

  const big = `import createDebug from 'debugprint'; createDebug('app')('é'.repeat(1e5)); await import(${JSON.stringify(fixture('ending.mjs'))})`
  const line = block('ndjson:tcp')
    .replace('5170', port)
    .replace(`'shop:*'`, 'app')
    .replace('node app.js', '$NODE app.mjs 20000 exit')
  const run = await shell(line, { cwd: folder({ 'app.mjs': big }) })
  const stored = () => (existsSync(join(cwd, 'out')) ? readFileSync(join(cwd, 'out'), 'utf8') : '')
  await until(() => lines(stored()).length > 20_000 && stored().endsWith('\n'))
  expect(messages(stored())).toEqual(['é'.repeat(1e5), ...numbered(20_000)])
  expect(run.code).toBe(3)
})

test('an OTLP/HTTP receiver gets every record, with its namespace and a body', async () => {
  const received = []
  const server = createServer(async (request, response) => {
    const { resourceLogs } = JSON.parse(Buffer.concat(await request.toArray()))
    received.push(...resourceLogs.flatMap(({ scopeLogs }) => scopeLogs.flatMap(({ logRecords }) => logRecords)))
    response.setHeader('content-type', 'application/json').end('{}')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close())

  const line = block('OTEL_').replace('4318', server.address().port).replace(`'shop:*'`, 'app')
  const app = `import createDebug from 'debugprint'; const d = createDebug('app'); d({ total: 90 }, 'cart'); d([1])
    await import(${JSON.stringify(fixture('ending.mjs'))})`
  const cwd = folder({ 'otlp.mjs': block('defineTransport'), 'app.mjs': app })
  const run = await shell(line.replace('node app.js', '$NODE app.mjs 1000 exit'), { cwd })
  expect(received.map((record) => record.body.stringValue).sort()).toEqual(['cart', '[1]', ...numbered(1000)].sort())
  expect(received[0].attributes).toContainEqual({ key: 'namespace', value: { stringValue: 'app' } })
  expect(run).toMatchObject({ code: 3, stderr: '' })
})

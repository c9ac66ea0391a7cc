// node bench/soak.js [minutes]: a service under steady load, with the history, redaction, attach and spans on.
// It has large bodies, one noisy namespace and a spell in which every request fails. Each dump is checked.
import { execFile, fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { number, table } from './format.js'

const SAMPLES = 10
const SAMPLE_MS = (Number(process.argv[2] ?? 10) * 60_000) / SAMPLES
const FAILING_SAMPLES = [4, 5]
const CONCURRENT = 8
const PAUSE_MS = 200
const LARGE_EVERY = 40
const LARGE_BYTES = 200_000
const FAILS_EVERY = 97
const SECRET = 'hunter2-secret'
/** What each request logs, in order. */
const EXPECTED = ['▸ request', 'body', '▸ query', 'select', '◂ query', '◂ request'].join()

const path = (name) => fileURLToPath(new URL(name, import.meta.url))
const TMPDIR = mkdtempSync(join(tmpdir(), 'soak-'))
const settings = { DEBUG_HISTORY: '*', DEBUG_ATTACH: '1', DEBUG_REDACT: 'password,authorization,cookie,*token*' }
const service = fork(path('programs/soak-service.js'), {
  env: { ...settings, TMPDIR, DEBUG_TRANSPORT: 'ndjson' },
  execArgv: ['--expose-gc'],
  stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
})
const [port] = await once(service, 'message')
const attach = (flag) =>
  promisify(execFile)(process.execPath, [path('../dist/cli.js'), 'attach', flag], { env: { TMPDIR }, maxBuffer: 1e8 })

const dumps = []
const faults = []
const reader = createInterface({ input: service.stdout }).on('line', (line) => {
  if (line.includes(SECRET)) faults.push('a dump shows a secret')
  const { namespace, msg, caption, context } = JSON.parse(line)
  if (namespace === 'debugprint') dumps.push({ heading: msg, ids: new Set(), steps: [] })
  else {
    dumps.at(-1).ids.add(context?.requestId)
    dumps.at(-1).steps.push(caption ?? /^(?:[▸◂] )?\w+/.exec(msg)[0])
  }
})

const failed = new Set()
let requests = 0
async function request(mustFail) {
  const id = `r${++requests}`
  const fails = mustFail || requests % FAILS_EVERY === 0
  const notes = requests % LARGE_EVERY ? id : JSON.stringify({ password: SECRET, [id]: id.padEnd(LARGE_BYTES, '.') })
  if (fails) failed.add(id)
  const body = JSON.stringify({ fails, password: SECRET, notes })
  await (await fetch(`http://127.0.0.1:${port}/${id}`, { method: 'POST', body })).text()
}

const rows = []
for (let sample = 1; sample <= SAMPLES; sample++) {
  for (const end = Date.now() + SAMPLE_MS; Date.now() < end; await sleep(PAUSE_MS)) {
    await Promise.all(Array.from({ length: CONCURRENT }, () => request(FAILING_SAMPLES.includes(sample))))
  }
  const { stdout } = await attach('--history')
  if (!stdout.includes('shop:start') || stdout.includes(SECRET)) faults.push('attach --history is wrong')
  if (!(await attach('--stack')).stdout.includes('▸ never ends')) faults.push('attach --stack is wrong')
  service.send('figures')
  const [{ heap, rss, median, slowest, count }] = await once(service, 'message')
  rows.push([
    sample,
    number(requests),
    number(count),
    number(median, 2),
    number(slowest, 1),
    number(heap, 1),
    number(rss),
  ])
}
service.disconnect()
await once(reader, 'close')
rmSync(TMPDIR, { recursive: true })

const isRight = ({ heading, ids, steps }) =>
  heading.endsWith(' 0 were overwritten') && ids.size === 1 && failed.has([...ids][0]) && steps.join() === EXPECTED
const right = dumps.filter(isRight).length
if (right !== failed.size || right !== dumps.length) faults.push(JSON.stringify(dumps.find((dump) => !isRight(dump))))
const titles = ['tenth', 'requests so far', 'dumps', 'median ms', 'slowest ms', 'heap MB', 'RSS MB']
console.log(table([titles, ...rows.map((row) => row.map(String))]))
console.log(`\n${failed.size} requests failed; ${right} of ${dumps.length} dumps were right`, ...new Set(faults))
process.exitCode = faults.length > 0 ? 1 : 0

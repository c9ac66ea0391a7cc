// The forms in which tools save or export a program's lines. Each takes the lines, and gives the file.
import { file, START } from '../logs.js'

type Form = (lines: string[]) => string

const TIME = '2025-12-21T12:00:00.123456789Z'
const NANOSECONDS = `${START}000000`
const json = (value: unknown): string => JSON.stringify(value)
const indented = (value: unknown, indent: string | number = 2): string => `${JSON.stringify(value, null, indent)}\n`
const each =
  (wrap: (line: string, at: number) => string): Form =>
  (lines) =>
    file(...lines.map(wrap))
const csv = (text: string): string => `"${text.replaceAll('"', '""')}"`
const sorted = (value: object): object => Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))

export function partsOf(text: string, size: number): string[] {
  const characters = [...text]
  return Array.from({ length: Math.ceil(characters.length / size) }, (_, at) =>
    characters.slice(at * size, (at + 1) * size).join(''),
  )
}

/** Parts of at most `size` bytes, and at most a character less. */
function bytePartsOf(text: string, size: number): string[] {
  const parts = ['']
  let bytes = 0
  for (const character of text) {
    bytes += Buffer.byteLength(character)
    if (bytes > size) {
      parts.push('')
      bytes = Buffer.byteLength(character)
    }
    parts[parts.length - 1] += character
  }
  return parts
}

export const docker = (log: string, stream = 'stdout'): string => json({ log, stream, time: TIME })
export const cri = (tag: string, part: string, stream = 'stdout'): string => `${TIME} ${stream} ${tag} ${part}`

/** Forms with a line for each line, so that one can be wrapped in another. */
export const LINE_FORMS: Record<string, Form> = {
  'as written': each((line) => line),
  'Docker json-file': each((line) => docker(`${line}\n`)),
  'Docker json-file, split': (lines) =>
    file(...lines.flatMap((line) => partsOf(`${line}\n`, 61).map((part) => docker(part)))),
  CRI: each((line) => cri('F', line)),
  'CRI, split': (lines) =>
    file(
      ...lines.flatMap((line) => partsOf(line, 47).map((part, at, all) => cri(at < all.length - 1 ? 'P' : 'F', part))),
    ),
  'a collector that trims the newline': each((log) =>
    json({ date: 1766318400.1, log, kubernetes: { pod_name: 'api' } }),
  ),
  'PM2 JSON': each((line) =>
    json({ message: `${line}\n`, timestamp: TIME, type: 'out', process_id: 0, app_name: 'api' }),
  ),
  'journalctl -o json': each((MESSAGE, at) =>
    json({ __CURSOR: `i=${at}`, __REALTIME_TIMESTAMP: `${START}000`, _PID: '1', MESSAGE }),
  ),
  'logcli JSONL': each((line) => json({ labels: { app: 'api' }, line, timestamp: TIME })),
}

export const FORMS: Record<string, Form> = {
  ...LINE_FORMS,
  'CR endings': (lines) => lines.join('\r'),
  'commas at the ends': each((line) => `${line},`),
  'no line endings': (lines) => lines.join(''),
  'a CI timestamp': each((line) => `2025-12-21T12:00:00.1234567Z ${line}`),
  'a time in brackets': each((line) => `[2025-12-21T12:00:00.123Z] ${line}`),
  'PM2 with times': each((line) => `2025-12-21 12:00:00 +00:00: ${line}`),
  'a line that is cleared first': each((line) => `\x1b[2K${line}\x1b[0K`),
  "a CI agent's time in a terminal code": each((line) => `\x1b_bk;t=${START}\x07${line}`),
  'jq --seq': each((line) => `\x1e${line}`),
  'jq -C': each((line) => `\x1b[1;39m${line.slice(0, 1)}\x1b[0m${line.slice(1)}\x1b[0m`),
  'jq .': (lines) => lines.map((line) => indented(JSON.parse(line))).join(''),
  'jq -S --tab .': (lines) => lines.map((line) => indented(sorted(JSON.parse(line)), '\t')).join(''),
  'jq . in a CI log': (lines) =>
    lines.map((line) => indented(JSON.parse(line)).replace(/[^\n]+/g, `${TIME} $&`)).join(''),
  'jq -s .': (lines) => indented(lines.map((line) => JSON.parse(line))),
  'jq -sc .': (lines) => `[${lines.join()}]\n`,
  'jq -R .': each(json),
  'jq -R . | jq -s .': (lines) => indented(lines),
  'an array with a record on each line': (lines) => `[\n${lines.join(',\n')}\n]\n`,
  'an array that starts on the first line': (lines) => `[${lines.join(',\n')}]`,
  'an array with shared lines for brackets': (lines) =>
    `[ ${lines.map((line) => indented(JSON.parse(line)).trimEnd()).join(', ')} ]`,
  'Docker json-file through jq .': (lines) => lines.map((line) => indented(JSON.parse(docker(`${line}\n`)))).join(''),
  'quotes escaped as \\u0022': each((line) =>
    json({ time: TIME, log: line }).replace(/\\(.)/g, (all, next) => (next === '"' ? '\\u0022' : all)),
  ),
  'journald, as bytes': each((line) => json({ __REALTIME_TIMESTAMP: `${START}000`, MESSAGE: [...Buffer.from(line)] })),
  'journald JSON, split': (lines) =>
    file(
      ...lines.flatMap((line) =>
        bytePartsOf(line, 300).map((MESSAGE) => json({ __REALTIME_TIMESTAMP: '1', _PID: '1', MESSAGE })),
      ),
    ),
  'journalctl -o cat, split': (lines) => file(...lines.flatMap((line) => bytePartsOf(line, 1200))),
  'journalctl -o export': each((line) => `MESSAGE=${line}`),
  'syslog with spelled-out endings': each((line) => `${line}#015`),
  logfmt: each((line) => `time=${TIME} stream=stdout msg=${json(line)} app=api`),
  CSV: each((line) => `2025-12-21 12:00:00.000,${csv(line)},api`),
  'CSV with the newline in the field': each((line) => `1766318400000;${csv(`${line}\n`)};api`),
  'CSV of JSON strings': each((line) => `${csv(TIME)},${csv(json('api'))},${csv(json(line))}`),
  'CSV of envelopes': each((line) => `${csv(docker(`${line}\n`))},api`),
  'tab-separated': each((line) => `1766318400000\t${line}\t1766318400001`),
  CloudWatch: (lines) =>
    indented(
      { events: lines.map((message) => ({ timestamp: START, message, ingestionTime: START })), nextToken: 'f/1' },
      4,
    ),
  'CloudWatch Insights': (lines) =>
    indented({
      results: lines.map((value) => [
        { field: '@timestamp', value: TIME },
        { field: '@message', value },
      ]),
      status: 'Complete',
    }),
  'CloudWatch through Firehose': (lines) =>
    lines
      .map((message) => json({ messageType: 'DATA_MESSAGE', logEvents: [{ id: '1', timestamp: START, message }] }))
      .join(''),
  Loki: (lines) =>
    json({
      status: 'success',
      data: { result: [{ stream: { app: 'api' }, values: lines.map((line) => [NANOSECONDS, line]) }] },
    }),
  'Google Cloud, parsed': (lines) =>
    indented(lines.map((line) => ({ insertId: 'a', jsonPayload: sorted(JSON.parse(line)), timestamp: TIME }))),
  'Google Cloud, as text': (lines) =>
    indented(lines.map((textPayload) => ({ insertId: 'a', textPayload, timestamp: TIME }))),
  'Elasticsearch, with the line twice': (lines) =>
    json({
      took: 1,
      hits: {
        hits: lines.map((message) => ({
          _id: 'a',
          _source: { '@timestamp': TIME, message, event: { original: message } },
          sort: [START],
        })),
      },
    }),
  'Azure, with a level of its own': each((line) => json({ time: TIME, level: 'Error', resultDescription: line })),
  'a collector that keeps the line and its fields': each((log) =>
    json({ time: TIME, log, log_processed: JSON.parse(log) }),
  ),
  OTLP: (lines) =>
    json({
      resourceLogs: [
        {
          scopeLogs: [
            { logRecords: lines.map((stringValue) => ({ timeUnixNano: NANOSECONDS, body: { stringValue } })) },
          ],
        },
      ],
    }),
  'a table of rows': (lines) =>
    json({ tables: [{ columns: [{ name: 'Time' }, { name: 'Log' }], rows: lines.map((line) => [TIME, line]) }] }),
}

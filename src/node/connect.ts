import type { Output } from '../core/engine.js'
import type { LoggerOptions, Options } from '../core/options.js'
import type { Encoding } from '../encode/encoding.js'
import { RecordWriter } from '../encode/fast/record-writer.js'
import { snapshot } from '../encode/snapshot.js'
import { type Line, lineOf } from '../platform/line.js'
import { causeOf } from '../sink/warn.js'
import { planFor, showsOnStderr } from './plan.js'
import { openRoute, type Route } from './route.js'
import { warnOnce } from './stderr.js'

function openRoutes(settings: Options, own: LoggerOptions): Route[] {
  const plan = planFor(settings)
  const routes: (Route | undefined)[] = []
  let onStderr = (own.fd ?? settings.fd) === undefined && plan.some(showsOnStderr)
  for (const spec of plan) {
    try {
      routes.push(openRoute(spec, settings, own, !onStderr))
    } catch (error) {
      const name = spec.name ? `cannot open ${spec.name}` : 'DEBUG_FD must be stdout, stderr or a writable descriptor'
      warnOnce(`${name}, so records go to stderr: ${causeOf(error)}`)
      if (!onStderr) routes.push(openRoute({ destination: 2 }, settings, own, false))
      onStderr = true
    }
  }
  return routes.filter((route) => route !== undefined)
}

/** Opens the way from one logger to its streams, files, sockets and modules. */
export function connect(encoding: Encoding, settings: Options, own: LoggerOptions): Output {
  const routes = openRoutes(settings, own)
  const general: Output = (entry, given) => {
    if (routes.length === 0) return
    const record = given ?? snapshot(encoding, entry)
    let json: string | undefined
    for (const route of routes) {
      if (!route.toLine) json ??= JSON.stringify(record)
      route.write(route.toLine ? route.toLine(record) : lineOf(json as string), entry.time)
    }
  }
  if (routes.length !== 1) return general
  const [{ toLine, callToLine, write }] = routes
  if (!toLine) return lineOutput(encoding, write)
  if (!callToLine) return general
  return (entry, record) => write(record ? toLine(record) : callToLine(encoding, entry), entry.time)
}

/** An output for NDJSON alone. It needs no record, so the call goes straight to bytes. */
export function lineOutput(encoding: Encoding, write: (line: Line, time: number) => void): Output {
  const writer = new RecordWriter(encoding)
  return (entry, record) => write(record ? lineOf(JSON.stringify(record)) : writer.write(entry), entry.time)
}

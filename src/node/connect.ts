import type { Host, Output } from '../core/host.js'
import type { LoggerOptions, Options } from '../core/options.js'
import { lineOf } from '../encode/fast/line.js'
import { RecordWriter } from '../encode/fast/record-writer.js'
import { snapshot } from '../encode/snapshot.js'
import { UNWRITTEN } from '../render/message.js'
import { causeOf } from '../sink/warn.js'
import { planFor, showsOnStderr } from './plan.js'
import { openRoute, type Route } from './route.js'
import { tell } from './stderr.js'

function openRoutes(settings: Options, own: LoggerOptions): Route[] {
  const plan = planFor(settings)
  const routes: (Route | undefined)[] = []
  let onStderr = (own.fd ?? settings.fd) === undefined && plan.some(showsOnStderr)
  for (const spec of plan) {
    try {
      routes.push(openRoute(spec, settings, own, !onStderr))
    } catch (error) {
      const name = spec.name ? `cannot open ${spec.name}` : 'DEBUG_FD must be stdout, stderr or a writable descriptor'
      tell(`${name}, so records go to stderr: ${causeOf(error)}`)
      if (!onStderr) routes.push(openRoute({ destination: 2 }, settings, own, false))
      onStderr = true
    }
  }
  return routes.filter((route) => route !== undefined)
}

/** Opens the way from one logger to its streams, files, sockets and modules. */
export function connect(host: Host, settings: Options, own: LoggerOptions): Output {
  const routes = openRoutes(settings, own)
  const unwritten = routes.every((route) => route.textual) ? UNWRITTEN : undefined
  const general: Output = (entry, given) => {
    if (routes.length === 0) return
    const record = given ?? snapshot(host, entry, unwritten)
    let json: string | undefined
    for (const route of routes) {
      if (!route.render) json ??= JSON.stringify(record)
      route.write(lineOf(route.render ? route.render(record) : (json as string)), entry.time)
    }
  }
  if (routes.length !== 1 || routes[0].render) return general

  // NDJSON alone needs no record: the call goes straight to bytes.
  const [route] = routes
  const writer = new RecordWriter(host)
  return (entry, record) => (record ? general(entry, record) : route.write(writer.write(entry), entry.time))
}

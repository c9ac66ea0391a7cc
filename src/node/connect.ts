import type { Output } from '../core/engine.js'
import type { LoggerOptions, Options } from '../core/options.js'
import type { Speaker } from '../core/transport-filter.js'
import type { Encoding } from '../encode/encoding.js'
import { lineOfCall } from '../encode/json/line.js'
import { snapshot } from '../encode/snapshot.js'
import { lineOf } from '../platform/line.js'
import type { Renderer } from '../render/line.js'
import { causeOf } from '../sink/warn.js'
import { planFor, showsOnStderr } from './plan.js'
import { openRoute, type Route, type SharedRenderers } from './route.js'
import { warnOnce } from './stderr.js'

function openRoutes(settings: Options, own: LoggerOptions, speaker: Speaker): Route[] {
  const plan = planFor(settings, speaker)
  const routes: (Route | undefined)[] = []
  const renderers: SharedRenderers = {}
  let onStderr = (own.fd ?? settings.fd) === undefined && plan.some(showsOnStderr)
  for (const spec of plan) {
    try {
      routes.push(openRoute(spec, settings, own, !onStderr, renderers))
    } catch (error) {
      const name = spec.name ? `cannot open ${spec.name}` : 'DEBUG_FD must be stdout, stderr or a writable descriptor'
      warnOnce(`${name}, so records go to stderr: ${causeOf(error)}`)
      if (!onStderr) routes.push(openRoute({ destination: 2 }, settings, own, false, renderers))
      onStderr = true
    }
  }
  return routes.filter((route) => route !== undefined)
}

/** Opens the way from one logger to its streams, files, sockets and modules. Each format is made once for a call. */
export function connect(encoding: Encoding, settings: Options, own: LoggerOptions, speaker: Speaker): Output {
  const routes = openRoutes(settings, own, speaker)
  if (routes.length === 0) return () => {}
  const takesLineOnly = routes.every(({ render }) => !render)
  const output: Output = (entry, given) => {
    const record = given ?? (takesLineOnly ? undefined : snapshot(encoding, entry))
    let renderedBy: Renderer | undefined
    let text = ''
    for (const { render, sink, policy } of routes) {
      if (record && render && render !== renderedBy) {
        text = render(record)
        renderedBy = render
      }
      sink.write(render ? lineOf(text) : lineOfCall(encoding, entry, record), entry.time, policy)
    }
  }
  return Object.assign(output, { takesLineOnly })
}

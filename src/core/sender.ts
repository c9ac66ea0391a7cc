import { type Entry, isValueCall, type Origin } from '../encode/entry.js'
import { silence } from '../encode/probe.js'
import { problemsOf } from '../encode/redact/redactor.js'
import type { Channel } from './channel.js'
import type { Engine, Send, Sender } from './engine.js'
import { notice } from './host.js'
import { limitsOf } from './limits.js'
import { openOutput } from './output.js'
import { currentSettings } from './settings.js'
import { shared } from './shared.js'
import { createSpans } from './span.js'
import { activeTrace } from './trace.js'
import { createLook } from './watch.js'

/** The first non-empty string that a `useFormat` function makes of `value`. */
function formatOf(value: unknown): string | undefined {
  for (const format of shared.formats) {
    try {
      const text = silence(format(value), value)
      if (text && typeof text === 'string') return text
    } catch {
      // A format passes by throwing, as one does that reads a member of `null`.
    }
  }
}

/** Makes what turns a logger's calls into entries, for as long as the filter and the options stay. */
export function openSender(engine: Engine, channel: Channel): Sender {
  const { namespace, logger, compat, own } = channel
  const settings = currentSettings(engine, true)
  if (settings.redact) for (const problem of problemsOf(settings.redact)) notice(engine, problem)
  const origin: Origin = {
    namespace,
    logger,
    compat,
    twoStringsAreText: (own.twoStrings ?? settings.twoStrings) === 'text',
    limits: limitsOf(settings, own),
    head: undefined,
    formatters: () => channel.formatters(),
  }
  const output = openOutput(engine, channel, settings)
  const callSite = settings.caller ? engine.callSite : undefined

  const send: Send = (args, callee, asValue, span) => {
    const time = Date.now()
    channel.diff = channel.lastTime && time - channel.lastTime
    channel.lastTime = time
    const isValue = asValue || isValueCall(args, origin)
    const mayBeFormatted = shared.formats.length > 0 && !compat && (isValue || args.length === 1)
    const entry: Entry = {
      origin,
      time,
      diff: channel.diff,
      trace: activeTrace(),
      caller: callSite?.(callee),
      context: shared.context?.getStore(),
      parts: isValue ? undefined : args,
      value: args[0],
      caption: isValue && args.length > 1 && args[1] !== undefined ? String(args[1]) : undefined,
      formatted: span ? (args[0] as string) : mayBeFormatted ? formatOf(args[0]) : undefined,
      span,
      made: undefined,
    }
    output(entry)
  }
  return { send, spans: createSpans(engine, channel), look: createLook(engine, channel, origin.limits) }
}

// Pages rarely have a `process.env` and must stay small, so they go without edge.ts.
import { type Host, notice } from '../core/host.js'
import type { Options } from '../core/options.js'
import { globals, ifAllowed, variable } from './globals.js'

/** Only redaction is read, because a secret must never show for lack of it. */
export function pageEnvironment(host: Host, complain?: boolean): Options {
  ifAllowed(() => {
    for (const name in globals.process?.env) {
      if (complain && /^DEBUG_(?!REDACT)/.test(name)) notice(host, `${name} is ignored by the build for pages`)
    }
  })
  return { redact: variable('DEBUG_REDACT')?.match(/[^\s,]+/g) ?? undefined }
}

// Takes the place of variables.ts in the build for pages, which rarely have a `process.env` and must stay small.
import type { Engine } from '../core/engine.js'
import { type Host, notice } from '../core/host.js'
import { globals, ifAllowed, variable } from './globals.js'

/** Only redaction is read, because a secret must never show for lack of it. */
export function variableReader(host: () => Engine): Pick<Host, 'environment'> {
  return {
    environment(complain) {
      ifAllowed(() => {
        for (const name in globals.process?.env) {
          if (complain && /^DEBUG_(?!REDACT)/.test(name)) notice(host(), `${name} is ignored by the build for pages`)
        }
      })
      return { redact: variable('DEBUG_REDACT')?.match(/[^\s,]+/g) ?? undefined }
    },
  }
}

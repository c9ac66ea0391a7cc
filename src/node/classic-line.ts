import type { Engine } from '../core/engine.js'
import { currentSettings } from '../core/settings.js'
import { NEVER, shared } from '../core/shared.js'
import { lineOf } from '../platform/line.js'
import { cleanText } from '../render/message.js'
import type { Policy } from '../sink/sink.js'
import { descriptorSink } from './descriptors.js'
import { textPolicy } from './stderr.js'

let policy: Policy
let isOneLine: boolean | undefined
let policyEpoch = NEVER

/** Writes one of compat's lines to stderr, with the guarantees that records have. */
export function writeClassicLine(engine: Engine, text: string): void {
  if (policyEpoch.over) {
    const settings = currentSettings(engine)
    policy = textPolicy(settings)
    isOneLine = settings.oneLine
  }
  policyEpoch = shared.epoch
  descriptorSink(2).write(lineOf(cleanText(text, true, isOneLine ? '\t' : '\t\n')), Date.now(), policy)
}

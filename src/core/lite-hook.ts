// How `debugprint/lite` finds the application's debugprint. Libraries ship copies of lite that are older or newer than
// this file: add members freely, but change the meaning of one only together with the key.
import { Channel } from './channel.js'
import { type Controls, createControls } from './controls.js'
import type { Host } from './host.js'

const KEY = Symbol.for('debugprint.lite.v1')

/** A lite logger, as one of ours. Neither method throws. */
export interface AdoptedLogger {
  /** Whether anyone wants its records. */
  isOn(): boolean
  /** Logs one call. Only call it after `isOn` has returned true. */
  logCall(args: unknown[]): void
}

export interface LiteHook extends Pick<Controls, 'enable' | 'disable' | 'enabled'> {
  /** `logger` is the function that the library calls. `enable`, if it is given, overrides the filter. */
  adopt(namespace: string, logger: object, enable?: boolean): AdoptedLogger
}

class LiteChannel extends Channel implements AdoptedLogger {
  logCall(args: unknown[]): void {
    this.send(args, this.logger)
  }
}

/** Makes every lite logger one of the loggers of `host`, from its next call on. The first copy to offer is taken. */
export function offerToLite(host: Host): void {
  const { enable, disable, enabled } = createControls(host)
  const hook: LiteHook = {
    enable,
    disable,
    enabled,
    adopt(namespace, logger, enable) {
      const channel = new LiteChannel(host, String(namespace), logger)
      channel.own = { twoStrings: 'text', enable }
      return channel
    },
  }
  // Not on `globalThis`, where lite's look for a missing member would cost more than all the rest of a switched-off call.
  Reflect.defineProperty(Reflect, KEY, { value: hook })
}

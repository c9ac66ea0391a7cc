import { type Color, PALETTE, pickColor } from '../render/colors.js'
import { Channel } from './channel.js'
import { type Host, verifyDestinations } from './host.js'
import { applyOptions, check, checkOptions, FUNCTION, LOGGER_RULES, type LoggerOptions, NAMESPACE } from './options.js'
import { announceChange, NEVER, shared } from './shared.js'
import { checkBodilessSpan, createSpanHandle, IDLE_SPAN, type SpanHandle } from './span-handle.js'
import { createWatch, type Watch } from './watch-handle.js'

/** Takes a rendered line, without its newline, in place of the transports. */
export type LogHook = (line: string) => unknown

/** A logger. Calling it never throws, and costs one comparison while its namespace is off. */
export interface Logger {
  /** A value with an optional caption, or text with `%` directives and further arguments. */
  (...args: unknown[]): void
  /** Logs `value` as a value, whatever it is, and returns it, on or off. */
  value<Value>(value: Value, caption?: string): Value
  /**
   * Runs `body`, and logs its start and its end with the time between. Returns what `body` returns, and throws what it
   * throws. If that is a native promise, the span ends when it settles. Switched off, this only calls `body`.
   */
  span<Result>(caption: string, body: () => Result): Result
  /** Starts a span that lasts until its `end` is called, or for the block of a `using`. It is no other span's parent. */
  span(caption: string): SpanHandle
  /** Keeps a copy of `value`, and returns the function that logs what has changed in it. Switched off, it copies nothing. */
  watch<Value>(value: Value): Watch<Value>
  readonly namespace: string
  /** Setting it overrides the filter; `undefined` follows the filter again. */
  get enabled(): boolean
  set enabled(on: boolean | undefined)
  color: Color
  /** Milliseconds between this logger's last two records. */
  readonly diff: number
  log: LogHook | undefined
  /** A logger for `namespace + delimiter + name` that starts with this one's `log` and options, but for its colour. */
  extend(name: string, delimiter?: string): Logger
  /** Changes options. Throws a `TypeError` for a bad one, and then changes none. */
  update(options: LoggerOptions): void
}

const CHANNEL = Symbol()
type Self = Logger & { [CHANNEL]: Channel }

// One prototype for all: accessors defined on each logger would have to be made anew for each.
const members: ThisType<Self> & object = {
  __proto__: Function.prototype,
  get namespace(): string {
    return this[CHANNEL].namespace
  },
  get diff(): number {
    return this[CHANNEL].diff
  },
  get enabled(): boolean {
    return this[CHANNEL].isOn()
  },
  set enabled(on: boolean | undefined) {
    this.update({ enable: on == null ? undefined : !!on })
  },
  get color(): Color {
    return this[CHANNEL].own.color ?? pickColor(this.namespace, shared.options.colors ?? PALETTE)
  },
  set color(color: Color) {
    this.update({ color })
  },
  get log(): LogHook | undefined {
    return this[CHANNEL].log
  },
  set log(log: LogHook | undefined) {
    checkHook(log)
    this[CHANNEL].log = log
    announceChange()
  },
  extend(name: string, delimiter = ':'): Logger {
    const { host, own, log } = this[CHANNEL]
    check('a namespace', name, NAMESPACE)
    const child = createLogger(host, this.namespace + delimiter + name) as Self
    Object.assign(child[CHANNEL], { log, own: { ...own, color: undefined } })
    return child
  },
  watch(value: unknown): Watch {
    return createWatch(this[CHANNEL], value)
  },
  /** Does nothing. Code that was written for npm debug 3 calls it. */
  destroy(): void {},
  update(options: LoggerOptions = {}): void {
    setOptions(this[CHANNEL], options)
    this[CHANNEL].namespace = options.prefix ?? this.namespace
    announceChange()
  },
}

export function checkHook(log: unknown): void {
  if (log != null) check('log', log, FUNCTION)
}

function setOptions(channel: Channel, options: LoggerOptions): void {
  checkOptions(options, LOGGER_RULES)
  verifyDestinations(channel.host, options)
  applyOptions(channel.own, options)
}

/** @internal */
export function createLogger(host: Host, namespace: string, options?: LoggerOptions): Logger {
  check('a namespace', namespace, NAMESPACE)
  // The epoch in which this logger was last found to be off. Reading a `let` would cost a check that it is initialised,
  // which is a tenth of a call that is switched off.
  var offIn = NEVER
  // The arguments are only passed on, so V8 makes no array of them while the logger is off.
  const debug = (...args: unknown[]): void => {
    if (offIn.over === true) {
      try {
        logIfOn(...args)
      } catch {
        // The stack is full.
      }
    }
  }
  const logIfOn = (...args: unknown[]): void => {
    if (channel.isOn()) channel.send(args, debug)
    else offIn = channel.epoch
  }
  const value = <Value>(given: Value, caption?: string): Value => {
    try {
      if (channel.isOn()) channel.send([given, caption], value, true)
    } catch {
      // The stack is full.
    }
    return given
  }
  // Only this and the scope's `run` lie under the body: a stack trace has ten frames, and they are the program's.
  const span = (caption: string, body?: () => unknown): unknown => {
    if (typeof body !== 'function') checkBodilessSpan(caption, body)
    const running = channel.isOn() && channel.startSpan(span, caption)
    if (!running) return body === undefined ? IDLE_SPAN : body()
    if (body === undefined) return createSpanHandle(running.detach())
    let result: unknown
    try {
      result = running.scope.run(running.span.id, body)
    } catch (error) {
      running.fail(error)
      throw error
    }
    return running.follow(result)
  }
  const channel = new Channel(host, namespace, debug)
  // A second argument that is no object is ignored, so that `names.map(createDebug)` works.
  if (options && typeof options === 'object') setOptions(channel, options)
  return Object.assign(Object.setPrototypeOf(debug, members), { value, span, [CHANNEL]: channel })
}

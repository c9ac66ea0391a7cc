// A context is a plain object of fields in `shared.context`. Earlier releases read that store too.
import { type Host, notice } from './host.js'
import { check, FUNCTION, OBJECT, type Rule } from './options.js'
import { type Scope, shared } from './shared.js'

/** What `bindContext` needs of an EventEmitter, such as a request or a stream. */
export interface Emitter {
  emit(...args: never[]): unknown
}

/** The functions that act on the running context. */
export interface ContextControls {
  /** Runs `body`; every record logged within it carries `fields`, over those of any enclosing call. */
  withContext<Result>(fields: object, body: () => Result): Result
  /** A copy of the running context's fields; `{}` outside any. `Fields` is your word for their types. */
  getContext<Fields extends object = Record<string, unknown>>(): Partial<Fields>
  /** Adds fields to the innermost running context, for all its later records. Outside any, it gives a notice. */
  addContext(fields: object): void
  /**
   * For a function, returns one that runs it in the current context and span, whoever calls it.
   * For an EventEmitter, makes all its listeners run in them until it is bound again, and returns it.
   */
  bindContext<Target extends ((...args: never[]) => unknown) | Emitter>(target: Target): Target
}

type Callback = (this: unknown, ...args: unknown[]) => unknown

/** A context and the id of a span. Either may be absent. */
interface Place {
  context: object | undefined
  span: number | undefined
}

const BINDABLE: Rule = [
  (target?: Emitter) => typeof target === 'function' || typeof target?.emit === 'function',
  'a function or an EventEmitter',
]

const emitterPlaces = new WeakMap<Emitter, Place>()

function currentPlace(): Place {
  return { context: shared.context?.getStore(), span: shared.span?.getStore() }
}

/**
 * Runs `body` with `store`. An absent one replaces the caller's too, which may be another request's.
 * @internal
 */
export function runWith<Store, Result>(
  scope: Scope<Store | undefined> | undefined,
  store: Store | undefined,
  body: () => Result,
): Result {
  return scope && scope.getStore() !== store ? scope.run(store, body) : body()
}

function bindTo(place: Place, callback: () => Callback): Callback {
  return function (...args) {
    return runWith(shared.context, place.context, () =>
      runWith(shared.span, place.span, () => Reflect.apply(callback(), this, args)),
    )
  }
}

function bindFunction(callback: Callback): Callback {
  // Express knows an error handler by its length, and Mocha a test that takes `done`.
  return Object.defineProperties(
    bindTo(currentPlace(), () => callback),
    { length: { value: callback.length }, name: { value: callback.name } },
  )
}

/** Wraps `emit` and not the listeners, so that earlier listeners are bound too, and `off` still finds them. */
function bindEmitter(host: Host, emitter: Emitter): void {
  const place = currentPlace()
  // A pooled connection is bound by each request that borrows it.
  const earlier = emitterPlaces.get(emitter)
  if (earlier) return void Object.assign(earlier, place)
  const ownEmit = Object.hasOwn(emitter, 'emit') && emitter.emit
  // The inherited one is looked up for each event, since `node:domain` and tracers replace it.
  const value = bindTo(place, () => ownEmit || Object.getPrototypeOf(emitter).emit)
  if (Reflect.defineProperty(emitter, 'emit', { value, writable: true, configurable: true }))
    emitterPlaces.set(emitter, place)
  else notice(host, 'bindContext cannot change a frozen or sealed emitter: bind its listeners instead')
}

/** @internal */
export function createContextControls(host: Host): ContextControls {
  return {
    withContext(fields, body) {
      check('the context', fields, OBJECT)
      check('the body', body, FUNCTION)
      shared.context ??= host.scope()
      const outer = shared.context.getStore()
      // V8 takes five times as long to spread into a clone, which an object that starts with a spread is.
      return shared.context.run(outer ? { __proto__: Object.prototype, ...outer, ...fields } : { ...fields }, body)
    },
    getContext: () => ({ ...shared.context?.getStore() }),
    addContext(fields) {
      check('the context', fields, OBJECT)
      const context = shared.context?.getStore()
      // Assigning would take a field called `__proto__`, as `JSON.parse` can make, for the prototype.
      if (context) Object.defineProperties(context, Object.getOwnPropertyDescriptors({ ...fields }))
      else notice(host, 'addContext was called outside withContext, so its fields were not added')
    },
    bindContext(target) {
      check('what is bound', target, BINDABLE)
      if (typeof target === 'function') return bindFunction(target as Callback) as never
      bindEmitter(host, target)
      return target
    },
  }
}

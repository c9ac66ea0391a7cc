import type { Options, Transport } from '../core/options.js'
import { shared } from '../core/shared.js'
import { passes, type Speaker, unwrap } from '../core/transport-filter.js'
import { permitted, variable } from '../platform/environment.js'
import { beforeSnapshot } from '../platform/runtime.js'
import type { Filter } from '../record/patterns.js'
import { causeOf } from '../sink/warn.js'
import { checkDescriptor } from './descriptors.js'
import { closeAllBut } from './destinations.js'
import { warnOnce } from './stderr.js'
import { parseTransport, type Spec, TRANSPORT_FORMS } from './transport-spec.js'

/** A list of transports, parsed, but for the functions. */
interface Plan {
  specs: Spec[]
  /** The filters of each transport that cannot be used. The default output gets its records. */
  unusable: Filter[][]
}

const DEFAULT: Spec = {}
const DEFAULT_PLAN: Plan = { specs: [DEFAULT], unusable: [] }

// Parsed once, so that a later change of the working directory moves no file.
let plans = new WeakMap<readonly Transport[], Plan>()
let current = DEFAULT_PLAN

function remember(transports: readonly Transport[], plan: Plan): void {
  plans.set(transports, plan)
  // A restored process has a working directory and descriptors of its own.
  beforeSnapshot(() => {
    plans = new WeakMap()
  })
}

/** Gives nothing for a function. */
function parse({ transport, filters }: ReturnType<typeof unwrap>): Spec[] {
  if (typeof transport === 'function') return []
  const spec = parseTransport(transport)
  if (typeof spec.destination === 'number') checkDescriptor(spec.destination)
  return [{ ...spec, filters }]
}

/** Throws a `TypeError` for a transport or a descriptor, given in code, that cannot be used. */
export function verify({ transports, fd }: Options): void {
  try {
    if (typeof fd === 'number') checkDescriptor(fd)
    if (transports) remember(transports, { specs: transports.map(unwrap).flatMap(parse), unusable: [] })
  } catch (error) {
    throw new TypeError(`debugprint: ${causeOf(error)}`)
  }
}

/** In `pino-pretty?ignore=pid,hostname`, what follows the comma is no transport, and so belongs to the query. */
function rejoinQueries(transports: readonly Transport[]): Transport[] {
  const joined: Transport[] = []
  for (const transport of transports) {
    const last = joined.at(-1)
    const stray =
      typeof last === 'string' && /\?.*=/.test(last) && typeof transport === 'string' && !isTransport(transport)
    if (stray) joined[joined.length - 1] = `${last},${transport}`
    else joined.push(transport)
  }
  return joined
}

function isTransport(text: string): boolean {
  try {
    return Boolean(parseTransport(text))
  } catch {
    // It cannot be used, but it looks like a transport, and gets a notice of its own.
    return /^(pretty|plain|ndjson|rolling):|^\.*\/|^\[/i.test(text)
  }
}

function parseLeniently(transports: readonly Transport[]): Plan {
  const plan: Plan = { specs: [], unusable: [] }
  for (const given of rejoinQueries(transports)) {
    let filters: Filter[] = []
    try {
      const unwrapped = unwrap(given)
      filters = unwrapped.filters
      plan.specs.push(...parse(unwrapped))
    } catch (error) {
      const source = shared.options.transports ? 'transports' : 'DEBUG_TRANSPORT'
      warnOnce(`${source}: ${causeOf(error)}, so the default output is used. Valid: ${TRANSPORT_FORMS}`)
      plan.unusable.push(filters)
    }
  }
  return plan
}

/** Whether a transport writes to stderr, unless `fd` says otherwise. Falling back to stderr beside it would show records twice. */
export function showsOnStderr({ format, destination }: Spec): boolean {
  return destination === 2 || (destination === undefined && format !== 'ndjson')
}

/** Deno can allow `DEBUG` alone. Whether `DEBUG_REDACT` is set cannot be told then, and a secret must not show unannounced. */
function warnIfRedactIsHidden(): void {
  if (permitted({ name: 'env', variable: 'DEBUG_REDACT' }) || !variable('DEBUG')) return
  warnOnce("DEBUG_REDACT cannot be read, so nothing is redacted: use --allow-env='DEBUG*'")
}

/** The transports that get the records of `speaker`, but for the functions. Closes the destinations that are no longer configured. */
export function planFor({ transports, redact }: Options, speaker: Speaker): readonly Spec[] {
  if (!redact) warnIfRedactIsHidden()
  if (transports && !plans.has(transports)) remember(transports, parseLeniently(transports))
  const plan = (transports && plans.get(transports)) ?? DEFAULT_PLAN
  if (plan !== current) {
    current = plan
    closeAllBut(plan.specs)
  }
  const specs = plan.specs.filter(({ filters = [] }) => passes(filters, speaker))
  const needsDefault = plan.unusable.some((filters) => passes(filters, speaker)) && !specs.some(showsOnStderr)
  return needsDefault ? [...specs, DEFAULT] : specs
}

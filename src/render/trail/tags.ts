// Gives each request, job or other context a short label and a colour.
import type { Json, JsonObject } from '../../record/record.js'
import { fingerprint, Recent } from './recent.js'

/** Stands for one context, and for those that only add details to it. */
export interface Tag {
  /** No other tag has it. */
  readonly serial: number
  readonly label: string
  readonly color: number
  /** The fingerprint of the context that was shown with this tag last. */
  shown?: string
}

type Field = [name: string, value: Json | undefined]

/** Neighbours differ most. Each carries white text, and reads on dark and on light backgrounds. Red is for failures. */
const COLORS = [27, 166, 28, 163, 242, 93, 136, 30]
const REMEMBERED = 1000
/** A longer id gives its end as the label, since counters and ids that start with a time differ there. */
const MAX_LABEL = 8
const LABEL_END = 4

/** `id`, `job_id`, `x-request-id`, `orderId`; not `paid`. */
const ID_NAME = /(^|[_.-])(id|ID|uuid)$|[a-z](Id|ID|Uuid)$/
const REQUEST_NAME = /req|trace|correlation/i

function isScalar(value: Json | undefined): value is string | number {
  return typeof value === 'string' || typeof value === 'number'
}

/** The fields that tell contexts apart: a request's id, or else any ids, or else all. */
function identityOf(context: JsonObject): Field[] {
  const fields = Object.entries(context)
  const ids = fields.filter(([name, value]) => isScalar(value) && ID_NAME.test(name))
  const requestIds = ids.filter(([name]) => REQUEST_NAME.test(name))
  return requestIds.length > 0 ? requestIds : ids.length > 0 ? ids : fields
}

/** Nothing for a value that is not one plain word: a label comes before the namespace, where data must not forge one. */
function labelOf(value: Json | undefined): string | undefined {
  if (!isScalar(value)) return undefined
  const text = `${value}`
  const label = text.length > MAX_LABEL ? `…${text.slice(-LABEL_END)}` : text
  return /^…?[\w./-]+$/.test(label) ? label : undefined
}

/** An identity that has been seen. */
interface Known {
  key: string
  tag: Tag
  /** Whether a context with further fields has taken its tag. */
  extended: boolean
}

export class Tags {
  private readonly byContext = new Recent<Known>(REMEMBERED)
  private readonly byIdentity = new Recent<Known>(REMEMBERED)
  private readonly byLabel = new Recent<Tag>(REMEMBERED)
  private count = 0

  /** `print` is the context's fingerprint. Nothing for a context without fields. */
  tagOf(context: JsonObject, print: string): Tag | undefined {
    const fresh = this.byContext.getFresh(print)
    if (fresh) return fresh.tag
    const known = this.byContext.get(print) ?? this.identify(identityOf(context))
    if (!known) return undefined
    // What is in use is not forgotten: the other two maps fill no faster than the first.
    this.byContext.set(print, known)
    this.byIdentity.set(known.key, known)
    this.byLabel.set(known.tag.label, known.tag)
    return known.tag
  }

  private identify(identity: Field[]): Known | undefined {
    if (identity.length === 0) return undefined
    // An inner context lists the outer one's fields first, so the outer one is found under a start of its key.
    let key = ''
    let outer: Known | undefined
    for (const [name, value = null] of identity) {
      outer = this.byIdentity.get(key) ?? outer
      key = fingerprint([key, name, value])
    }
    return this.byIdentity.get(key) ?? { key, tag: this.inherit(outer) ?? this.create(identity), extended: false }
  }

  /** The first context that adds to another is taken for the same work. Further ones run beside it, as jobs in a worker. */
  private inherit(outer: Known | undefined): Tag | undefined {
    if (!outer || outer.extended) return undefined
    outer.extended = true
    return outer.tag
  }

  private create(identity: Field[]): Tag {
    const serial = ++this.count
    const label = identity.map(([, value]) => labelOf(value)).findLast((text) => text && !this.byLabel.get(text))
    return { serial, label: label ?? `#${serial}`, color: COLORS[(serial - 1) % COLORS.length] }
  }
}

// What there is to show of an object, before any limit applies. A `Reader` makes these and a `Plan` chooses among them.
import type { Json } from '../record/record.js'

/** A value that is finished, or an object that has yet to be opened. Strings can still be cut. */
export type Member = Json | Outline

/** The members of a tag. Groups stand where values go that a limit may cut; undefined members are left out. */
export type Template = Record<string, Json | Group | undefined>

/** `entries` has keys and values in turn, and `one` is a single value, such as an error's cause. */
export type GroupKind = 'fields' | 'items' | 'entries' | 'one'

/** Members that are read when they are first asked for, so that a huge list costs only what is shown of it. */
export class Group {
  readonly members: Member[] = []

  constructor(
    readonly kind: GroupKind,
    /** How many fields, items or entries there are. It may count some that `next` never gives. */
    readonly size: number,
    /** Reads the member at `index`, once and in order. Gives `undefined` after the last. Never throws. */
    private readonly next: (index: number) => Member | undefined,
    /** The key of each member that was read: as it is written for fields, and its index in an array behind holes. */
    readonly keys: (string | number)[] = [],
  ) {}

  at(index: number): Member | undefined {
    if (index === this.members.length) {
      const member = this.next(index)
      if (member !== undefined) this.members.push(member)
    }
    return this.members[index]
  }
}

/** One object of the program's. However often it is met, it has one outline. */
export class Outline {
  readonly groups: Group[]
  /** Whether it counts towards `instanceDepth`. */
  readonly isInstance: boolean

  constructor(
    /** A bare group is written as plain JSON. */
    readonly template: Template | Group,
    /** These three are what the marker says if the object stays closed. One of size 0 is never closed for its depth. */
    readonly name: string,
    readonly size: number,
    readonly unit: string,
    readonly kind = (template as Template).$js,
  ) {
    this.groups =
      template instanceof Group ? [template] : Object.values(template).filter((part) => part instanceof Group)
    this.isInstance = kind === 'instance' || kind === 'function'
  }
}

/** A tag. Without anything to open or to close, it is finished at once. */
export function tag(template: Template, name: string, size = 0, unit = 'values'): Member {
  const outline = new Outline(template, name, size, unit)
  return size || outline.groups.length ? outline : fill(template, () => null)
}

/** The tag that `template` describes, with what `convert` makes of each group. */
export function fill(template: Template, convert: (group: Group) => Json): Record<string, Json> {
  const filled: Record<string, Json> = {}
  for (const key of Object.keys(template)) {
    const part = template[key]
    if (part !== undefined) filled[key] = part instanceof Group ? convert(part) : part
  }
  return filled
}

/** Marks that `more` of `unit` are missing here. */
export function cut(more: number, unit: string, extra?: Record<string, Json>): Json {
  return { $js: 'cut', ...extra, more, unit }
}

/** What a record holds for a string, a number, a boolean, `null` or `undefined`. */
export function scalarOf(value: unknown): Json {
  if (value === undefined) return { $js: 'undefined' }
  if (Object.is(value, -0)) return { $js: 'number', value: '-0' }
  return typeof value === 'number' && !Number.isFinite(value) ? { $js: 'number', value: `${value}` } : (value as Json)
}

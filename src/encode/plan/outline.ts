// The plan's reader. It gives an outline of each object: its tag, with members that are only read when they are shown.
import type { Group, GroupKind } from '../groups.js'
import { readObject } from '../kinds/objects.js'
import { type Member, Reader, type Rule } from '../reader.js'
import type { Fields } from '../tags.js'

/** Where an object was met. */
export interface Place {
  outline: Outline
  parent: Place | undefined
  /** The sort of group that it is a member of, and its key there. */
  kind: GroupKind
  key: string | number | undefined
  /** In the parent's JSON, `holder[slot]` is the outline, until the assembly puts something in its place. */
  holder: object
  slot: string | number
  level: number
  /** The class instances on the way here, this one included. */
  instances: number
}

/** One object of the program's. However often it is met, it has one outline. A plan fills it, and so uses it up. */
export class Outline {
  /** The place at which it is open. */
  home: Place | undefined
  /** The places of its members that are objects. */
  places: Place[] | undefined
  /** About the bytes that it takes without those objects. */
  bytes = 0

  constructor(
    /** Its groups' objects and arrays are in it, and are empty until it is opened. */
    public json: unknown,
    public groups: readonly Group[],
    /** These three are what the marker says if the object stays closed. */
    readonly name: string,
    readonly size: number,
    readonly unit: string,
  ) {}

  /** Its tag, if it has one. */
  get kind(): unknown {
    return (this.json as Fields | null)?.$js
  }

  /** Whether it counts towards `instanceDepth`. */
  get isInstance(): boolean {
    return this.kind === 'instance' || this.kind === 'function'
  }
}

// However little room is left, a string up to this long is read whole.
const MIN_LONGEST_TEXT = 1024

export class Outliner extends Reader {
  /** The bytes that the plan has left. */
  roomLeft = 0
  private readonly known = new Map<object, Member>()
  /** The groups that the running rules have made, until a tag takes them. */
  private loose: Group[] = []

  protected get longestText(): number {
    return Math.max(Math.floor(this.roomLeft), MIN_LONGEST_TEXT)
  }

  object(value: object, rule: Rule = readObject): Member {
    let member = this.known.get(value)
    if (member === undefined) {
      const { length } = this.loose
      try {
        member = rule(value, this)
      } catch (error) {
        member = this.thrown(error)
      }
      // A rule that threw has left some behind.
      if (this.loose.length > length) this.loose.length = length
      this.known.set(value, member)
    }
    return member
  }

  protected fill(group: Group): void {
    this.loose.push(group)
  }

  tag(json: object, name = '', unit = 'values', size?: number): Member {
    const { loose } = this
    let first = loose.length
    while (first > 0 && (loose[first - 1].json === json || Object.values(json).includes(loose[first - 1].json))) first--
    const groups = loose.splice(first)
    const count = size ?? (unit === 'fields' ? groups[0].size : 0)
    return count || groups.length ? new Outline(json, groups, name, count, unit) : (json as Member)
  }
}

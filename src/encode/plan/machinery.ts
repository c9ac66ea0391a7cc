// A framework's objects lead to all of its insides. This closes them early, by the look of the value and not by any list.
import { FieldGroup } from '../groups.js'
import { storedIn } from '../probe.js'
import type { Member } from '../reader.js'
import type { Fields } from '../tags.js'
import { Outline, type Place } from './outline.js'

/** The levels that `console.log` shows stay open. */
export const OPEN_LEVELS = 2
/** Raising `instanceDepth` above its default asks for the machinery. */
export const DEFAULT_INSTANCE_DEPTH = 4
/** The members of machinery that are shown below those levels: about a page. */
const ALLOWANCE = 40
/** Data may have a few callbacks, and its class some methods. An object with more than either is a machine. */
const MAX_CALLBACKS = 3
const MAX_METHODS = 40
/** An error's stack takes about as many lines as this many members. */
const ERROR_MEMBERS = 10

const isSymbolKey = (key: unknown): boolean => typeof key === 'string' && key.startsWith('$js:Symbol(')
const isPrivateKey = (key: unknown): boolean => typeof key === 'string' && (key[0] === '_' || key[0] === '$')

/**
 * Defers the objects that may be machinery, which then share an allowance, nearest the top first. There is no limit
 * until the value shows a function or a symbol key. The walk gives way at the same sign, so the two agree.
 */
export class Machinery {
  private allowance = Infinity
  /** What lies behind a hidden key has an allowance of its own, and cannot use up that of the other fields. */
  private readonly spent = { hidden: 0, open: 0 }
  /** The places behind a symbol key, a function, or an instance's `_private` key that holds no collection. */
  private readonly hidden = new Set<Place>()
  /** The machines, and the places within them. */
  private readonly inMachine = new Set<Place>()
  private readonly classes = new Map<object, boolean>()

  constructor(private readonly isRuntime: (prototype: object) => boolean) {}

  /** Is told of each member that will be shown. `place` is given if that is an object which is not open yet. */
  defers(member: Member, key: string | number | undefined, parent: Place, place?: Place): boolean {
    const kind = member instanceof Outline ? member.kind : (member as Fields | null)?.$js
    const isCode = isSymbolKey(key) || kind === 'function'
    if (isCode) this.allowance = ALLOWANCE
    if (!place) return false

    const { isInstance, unit } = place.outline
    const isPrivate = parent.outline.isInstance && isPrivateKey(key) && unit !== 'items'
    if (isCode || isPrivate || this.hidden.has(parent)) {
      this.hidden.add(place)
      return place.level > OPEN_LEVELS
    }
    if (!this.inMachine.has(parent) && !this.isMachine(place)) return false
    this.inMachine.add(place)
    return place.level > OPEN_LEVELS && isInstance
  }

  admits(place: Place): boolean {
    const { groups, kind } = place.outline
    const members = groups.reduce((sum, group) => sum + (group.kind === 'one' ? 0 : group.size), 0)
    // One more for the line that closes it.
    const cost = (members && members + 1) + (kind === 'Error' ? ERROR_MEMBERS : 0)
    const account = this.hidden.has(place) ? 'hidden' : 'open'
    if (cost && this.spent[account] + cost > this.allowance) return false
    this.spent[account] += cost
    return true
  }

  /** Looks at an object's fields without reading them, so that no getter runs. */
  private isMachine({ outline }: Place): boolean {
    const [fields] = outline.groups
    if (!(fields instanceof FieldGroup)) return false
    const { object, keys } = fields
    let functions = 0
    if (keys.length > MAX_CALLBACKS)
      for (const key of keys) if (typeof storedIn(object, key) === 'function') functions++
    return functions > MAX_CALLBACKS || (outline.isInstance && this.isOfMachineClass(object))
  }

  private isOfMachineClass(instance: object): boolean {
    try {
      const prototype = Object.getPrototypeOf(instance)
      const verdict =
        this.classes.get(prototype) ?? (this.isRuntime(prototype) || Reflect.ownKeys(prototype).length > MAX_METHODS)
      this.classes.set(prototype, verdict)
      return verdict
    } catch {
      // A Proxy threw. The record says so where it shows that value.
      return false
    }
  }
}

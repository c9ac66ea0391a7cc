// A framework's objects lead to all of its insides. This closes them early, by the look of the value and not by any list.
import type { JsonObject } from '../../record/record.js'
import type { Member } from '../reader.js'
import { Outline, type Place } from './outline.js'

/** The levels that `console.log` shows stay open. */
export const OPEN_LEVELS = 2
/** Raising `instanceDepth` above its default asks for the machinery. */
export const DEFAULT_INSTANCE_DEPTH = 4
/** The members of machinery that are shown below those levels: about a page. */
const MACHINERY_ALLOWANCE = 40
/** Instances that only refer back to each other are more likely the program's data, and get more. */
const GRAPH_ALLOWANCE = 300
/** An error's stack takes about as many lines as this many members. */
const ERROR_MEMBERS = 10

const isSymbolKey = (key: unknown): boolean => typeof key === 'string' && key.startsWith('$js:Symbol(')
const isPrivateKey = (key: unknown): boolean => typeof key === 'string' && (key[0] === '_' || key[0] === '$')

/**
 * Defers the objects that may be machinery, which then share an allowance, nearest the top first. There is no limit
 * until the value shows a sign of being more than data: a function or a symbol key, or an instance within itself.
 */
export class Machinery {
  private allowance = Infinity
  /** What lies behind a hidden key has an allowance of its own, and cannot use up that of the program's fields. */
  private readonly spent = { hidden: 0, open: 0 }
  /** The places behind a symbol key, an instance's `_private` key, or a function. */
  private readonly hidden = new Set<Place>()

  /** Is told of each member that will be shown. `place` is given if that is an object which is not open yet. */
  defers(member: Member, key: string | number | undefined, parent: Place, place?: Place): boolean {
    const kind = member instanceof Outline ? member.kind : (member as JsonObject | null)?.$js
    const isCode = isSymbolKey(key) || kind === 'function'
    if (isCode && (place || parent.instances)) this.allowance = MACHINERY_ALLOWANCE
    else if (this.allowance > GRAPH_ALLOWANCE && kind === 'instance' && isWithin(parent, member))
      this.allowance = GRAPH_ALLOWANCE
    if (!place) return false

    const isInHidden = this.hidden.has(parent)
    const isHidden = isCode || isInHidden || (parent.outline.isInstance && isPrivateKey(key))
    if (isHidden) this.hidden.add(place)
    if (place.level > OPEN_LEVELS) return isHidden || place.instances > 1
    // Within the open levels, a class may keep its data behind a hidden key. But the parts of another instance there,
    // or an object with pages of fields, are a server, a context or a module.
    const isWide = place.outline.unit === 'fields' && place.outline.size > MACHINERY_ALLOWANCE
    return isInHidden && parent.instances > 0 && (parent.instances > 1 || isWide)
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
}

function isWithin(place: Place | undefined, outline: Member): boolean {
  for (let at = place; at; at = at.parent) if (at.outline === outline) return true
  return false
}

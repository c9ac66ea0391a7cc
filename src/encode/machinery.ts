// A framework's objects lead to all of its insides. This closes them early, by the look of the value and not by any list.
import type { Limits } from '../record/limits.js'
import type { JsonObject } from '../record/record.js'
import { type Member, Outline } from './outline.js'
import type { Place, Pruner } from './plan.js'

/** The levels that `console.log` shows stay open. */
const OPEN_LEVELS = 2
/** Raising `instanceDepth` above its default asks for the machinery. */
const DEFAULT_INSTANCE_DEPTH = 4
/** The members of machinery that are shown below those levels: about a page. */
const MACHINERY_ALLOWANCE = 50
/** Instances that only refer back to each other are more likely the program's data, and get more. */
const GRAPH_ALLOWANCE = 300
/** An error's stack takes about as many lines as this many members. */
const ERROR_MEMBERS = 10

const isSymbolKey = (key: unknown): boolean => typeof key === 'string' && key.startsWith('$js:Symbol(')
const isPrivateKey = (key: unknown): boolean => typeof key === 'string' && (key[0] === '_' || key[0] === '$')

/**
 * Below the open levels, an object may be machinery if it lies under a symbol key, under an instance's `_private` key,
 * or within a second instance. All of those share an allowance, nearest the top first. It only applies once the value
 * has shown a sign of being more than data: a function or a symbol key in an instance, or an instance within itself.
 */
class Machinery implements Pruner {
  private allowance = Infinity
  private spent = 0
  private readonly hidden = new Set<Place>()

  defers(member: Member, key: string | number | undefined, parent: Place, place?: Place): boolean {
    const kind = member instanceof Outline ? member.kind : (member as JsonObject | null)?.$js
    const isUnderSymbol = isSymbolKey(key)
    if ((isUnderSymbol && (place || parent.instances)) || (kind === 'function' && (place || parent.instances))) {
      this.allowance = MACHINERY_ALLOWANCE
    } else if (this.allowance > GRAPH_ALLOWANCE && kind === 'instance' && isWithin(parent, member)) {
      this.allowance = GRAPH_ALLOWANCE
    }
    if (!place) return false
    const isHidden = isUnderSymbol || (parent.outline.isInstance && isPrivateKey(key)) || this.hidden.has(parent)
    if (isHidden || kind === 'function') this.hidden.add(place)
    if (place.level > OPEN_LEVELS) return isHidden || kind === 'function' || place.instances > 1
    // A list may be a class's data. An object with a page of fields behind a symbol key is a module or a server.
    const isWide = place.outline.unit === 'fields' && place.outline.size > MACHINERY_ALLOWANCE
    return isWide && parent.instances > 0 && (isUnderSymbol || isSymbolKey(parent.group?.keys[parent.index]))
  }

  admits({ outline }: Place): boolean {
    const members = outline.groups.reduce((sum, group) => sum + (group.kind === 'one' ? 0 : group.size), 0)
    const cost = members && 1 + members + (outline.kind === 'Error' ? ERROR_MEMBERS : 0)
    if (cost && this.spent + cost > this.allowance) return false
    this.spent += cost
    return true
  }
}

function isWithin(place: Place | undefined, outline: Member): boolean {
  for (let at = place; at; at = at.parent) if (at.outline === outline) return true
  return false
}

export function createPruner(limits: Limits): Pruner | undefined {
  return limits.instanceDepth > DEFAULT_INSTANCE_DEPTH ? undefined : new Machinery()
}

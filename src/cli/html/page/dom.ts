// The only way in which the page makes elements. Text becomes text nodes, and is never parsed as HTML.
import { PALETTE, pickColor } from '../../../render/colors.js'
import { cssColor } from '../../../render/console.js'
import { isNamespace, type Lane } from './log.js'

/** What an element can hold. Anything false is left out. */
export type Child = Node | string | false | undefined

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  if (className) made.className = className
  for (const child of children) if (child) made.append(child)
  return made
}

export function button(className: string, title: string, press: () => void, ...children: Child[]): HTMLButtonElement {
  return Object.assign(element('button', className, ...children), { title, onclick: press })
}

/** Gives an element a terminal's colour, which the style sheet adapts to the theme. */
export function inked<Target extends HTMLElement>(target: Target, color: Parameters<typeof cssColor>[0]): Target {
  target.classList.add('inked')
  target.style.setProperty('--ink', cssColor(color))
  return target
}

/** Gives an element the colour that the lane's namespace has on a terminal. */
export function inLaneColor<Target extends HTMLElement>(target: Target, lane: Lane): Target {
  return inked(target, isNamespace(lane) ? pickColor(lane.name, PALETTE) : 'grey')
}

/** Whether the key is meant for the browser or the system. AltGr, which some layouts need for brackets, is not. */
function isShortcut(event: KeyboardEvent): boolean {
  return event.metaKey || (event.ctrlKey && !event.altKey) || (event.altKey && event.key.startsWith('Arrow'))
}

/** Runs the action for a key that is pressed within `target` and then `after`, in place of what the key would do. */
export function onKeys(target: HTMLElement, actions: Record<string, () => void>, after?: () => void): void {
  target.addEventListener('keydown', (event) => {
    const pressed = event.target as HTMLInputElement
    const isTyping = pressed.type === 'search' && event.key.length === 1
    const pressesButton = pressed.tagName === 'BUTTON' && (event.key === 'Enter' || event.key === ' ')
    if (event.defaultPrevented || isShortcut(event) || isTyping || pressesButton || !actions[event.key]) return
    event.preventDefault()
    actions[event.key]()
    after?.()
  })
}

/** Lets the arrow keys move among the controls that `selector` finds, so that they need only one stop of the Tab key. */
export function stepWithArrows(root: HTMLElement, selector: string): void {
  const step = (direction: number): void => {
    const controls = [...root.querySelectorAll<HTMLElement>(selector)]
    controls[controls.indexOf(document.activeElement as HTMLElement) + direction]?.focus()
  }
  onKeys(root, { ArrowDown: () => step(1), ArrowUp: () => step(-1) })
}

// A list of spans, each a button. It draws a hundred at a time, and says how many more there are.
import { button, type Child, element, inLaneColor, stepWithArrows } from './dom.js'
import { digitsOf, exactLengthOf } from './format.js'
import type { Bar } from './spans.js'

const SPANS_AT_ONCE = 100

export const durationLabel = (bar: Bar): HTMLElement =>
  element('span', bar.last ? 'duration' : 'duration warning', bar.last ? exactLengthOf(bar.duration) : 'never ended')

export function nameLabel(bar: Bar): HTMLElement {
  const failure = bar.last?.failed && Object.assign(element('span', 'dot'), { role: 'img', ariaLabel: 'failed' })
  return element('span', 'name', failure, element('bdi', '', bar.name))
}

/** A bar in the lane's colour. `start` and `length` are shares of the width that it stands in. */
export function barShape(bar: Bar, start: number, length: number): HTMLElement {
  const shape = inLaneColor(element('span', 'bar'), bar.lane)
  shape.classList.toggle('failed', bar.last?.failed === true)
  shape.classList.toggle('unended', !bar.last)
  Object.assign(shape.style, { left: `${start * 100}%`, width: `${length * 100}%` })
  return shape
}

export class SpanList {
  readonly root = element('div', 'spans')
  private readonly buttons = new Map<Bar, HTMLElement>()

  constructor(private readonly choose: (bar: Bar) => void) {
    stepWithArrows(this.root, 'button')
  }

  show(bars: Bar[], contentOf: (bar: Bar) => Child[], atLeast = 0): void {
    const { root, buttons } = this
    const addMore = (count: number): void => {
      for (const bar of bars.slice(buttons.size, buttons.size + count)) {
        const made = button('span', `${bar.name} in ${bar.lane.name}`, () => this.choose(bar), ...contentOf(bar))
        made.tabIndex = buttons.size ? -1 : 0
        buttons.set(bar, root.appendChild(made))
      }
      if (buttons.size === bars.length) return
      const showMore = (): void => {
        const next = bars[buttons.size]
        more.remove()
        addMore(buttons.size)
        buttons.get(next)?.focus()
      }
      const more = button('action', '', showMore, `… ${digitsOf(bars.length - buttons.size)} more`)
      more.tabIndex = -1
      root.append(more)
    }
    buttons.clear()
    root.replaceChildren()
    root.scrollTop = 0
    addMore(Math.max(SPANS_AT_ONCE, atLeast))
  }

  /** Marks one span, and brings it into view. */
  setCurrent(current: Bar | undefined): void {
    for (const [bar, made] of this.buttons) {
      const wasCurrent = made.ariaCurrent !== null
      made.ariaCurrent = bar === current ? 'true' : null
      if (bar === current && !wasCurrent) made.scrollIntoView({ block: 'nearest' })
    }
  }

  focus(): void {
    const { root } = this
    ;(root.querySelector<HTMLElement>('[aria-current]') ?? root.querySelector('button'))?.focus()
  }
}

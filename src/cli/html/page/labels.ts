// The names of the lanes, beside the timeline. Each is a switch for its namespace.
import { button, element, inLaneColor, onKeys, stepWithArrows } from './dom.js'
import { digitsOf, lengthOf } from './format.js'
import type { Track } from './geometry.js'
import type { Lane, Log } from './log.js'
import { isWithin, type View } from './view.js'

interface Label {
  root: HTMLElement
  box: HTMLInputElement
  count: HTMLElement
}

function checkbox(changed: () => void): HTMLInputElement {
  return Object.assign(element('input', ''), { type: 'checkbox', onchange: changed })
}

export class Labels {
  readonly root: HTMLElement
  private readonly labels = new Map<Lane, Label>()
  private readonly all: HTMLInputElement
  private hidden = new Set<string>()

  constructor(
    private readonly log: Log,
    private readonly hide: (names: Set<string>) => void,
  ) {
    this.all = checkbox(() => hide(this.hidden.size ? new Set() : this.allBut()))
    const head = element(
      'div',
      'head',
      element('div', 'whole muted', 'Whole log', element('span', '', lengthOf(log.to - log.from))),
      element('label', '', this.all, 'All namespaces'),
    )
    this.root = element('div', 'labels', head, ...log.lanes.map((lane) => this.createLabel(lane)))
    // The switches share one stop of the Tab key, since there may be hundreds.
    stepWithArrows(this.root, '.head input, .lane:not([hidden]) input')
  }

  show(tracks: Track[], { hidden, range }: View): void {
    this.hidden = hidden
    this.all.checked = hidden.size === 0
    this.all.indeterminate = hidden.size > 0 && hidden.size < this.log.lanes.length
    const heights = new Map(tracks.map((track) => [track.lane, track.height]))
    for (const [lane, { root, box, count }] of this.labels) {
      root.hidden = !heights.has(lane)
      root.style.height = `${heights.get(lane) ?? 0}px`
      box.checked = !hidden.has(lane.name)
      count.textContent = digitsOf(lane.entries.filter((entry) => entry.matches && isWithin(range, entry.time)).length)
    }
  }

  /** The lane's colour in the present theme. */
  colorOf(lane: Lane): string {
    return getComputedStyle((this.labels.get(lane) as Label).root).color
  }

  private allBut(kept?: Lane): Set<string> {
    return new Set(this.log.lanes.flatMap((lane) => (lane === kept ? [] : lane.name)))
  }

  private createLabel(lane: Lane): HTMLElement {
    const box = checkbox(() => {
      const hidden = new Set(this.hidden)
      if (!hidden.delete(lane.name)) hidden.add(lane.name)
      this.hide(hidden)
    })
    const showAlone = (): void => this.hide(this.allBut(lane))
    const only = button('action', 'Show this namespace alone', showAlone, 'only')
    box.tabIndex = only.tabIndex = -1
    onKeys(box, { Enter: showAlone })
    const count = element('span', 'count muted')
    const label = Object.assign(element('label', '', box, element('bdi', '', lane.name)), { title: lane.name })
    const root = inLaneColor(element('div', 'lane', label, count, only), lane)
    this.labels.set(lane, { root, box, count })
    return root
  }
}

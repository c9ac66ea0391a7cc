// One request: each span on a line of its own, below the one that it ran within. It takes the timeline's place.
import { button, type Child, element, inLaneColor } from './dom.js'
import { fieldLabel } from './fields.js'
import { countOf, lengthOf } from './format.js'
import type { Request } from './request.js'
import { barShape, durationLabel, nameLabel, SpanList } from './span-list.js'
import type { Bar } from './spans.js'

const MAX_INDENT = 12
// The list is drawn down to the chosen span, unless that lies further down than this.
const MAX_DRAWN_AT_FIRST = 2000

export class Waterfall {
  readonly root: HTMLElement
  readonly list: SpanList
  private readonly caption = element('div', 'caption')
  private readonly back: HTMLElement
  private request: Request | undefined

  constructor(reveal: (span: Bar) => void, leave: () => void) {
    this.back = button('action', 'Leave this request (Esc)', leave, '← Back')
    this.list = new SpanList(reveal)
    this.root = Object.assign(element('section', 'waterfall', this.caption, this.list.root), { ariaLabel: 'Request' })
  }

  show(request: Request | undefined): void {
    this.root.hidden = !request
    if (request && request !== this.request) this.draw(request)
    this.request = request
  }

  private draw({ chosen, id, spans, depths, doubtful }: Request): void {
    const bars = [...spans.keys()]
    const from = bars.reduce((least, bar) => Math.min(least, bar.from), Infinity)
    // A span that never ended runs to the edge, and does not stretch the time to the end of the log.
    const lastTime = [...depths.keys()].at(-1)?.time ?? from
    const length = bars.reduce((most, bar) => Math.max(most, (bar.last ? bar.to : lastTime) - from), 0)
    const shareOf = (time: number): number => Math.min((time - from) / (length || 1), 1)
    const doubt = `${countOf(doubtful, 'record')} left out: without an id in the context, they may be another request's`
    const caption = element(
      'div',
      'caption',
      this.back,
      element('h2', '', 'Request'),
      element('span', 'muted', `${countOf(bars.length, 'span')} in ${lengthOf(length)}`),
      id && element('span', 'field', ...fieldLabel(id)),
      doubtful > 0 && element('span', 'warning', doubt),
    )
    this.caption.replaceChildren(...caption.childNodes)
    const contentOf = (bar: Bar): Child[] => {
      const name = nameLabel(bar)
      name.style.setProperty('--depth', `${Math.min(spans.get(bar) ?? 0, MAX_INDENT)}`)
      const shape = barShape(bar, shareOf(bar.from), shareOf(bar.to) - shareOf(bar.from))
      const namespace = inLaneColor(element('bdi', 'tag', bar.lane.name), bar.lane)
      return [name, namespace, element('span', 'track', shape), durationLabel(bar)]
    }
    this.list.show(bars, contentOf, Math.min(bars.indexOf(chosen) + 1, MAX_DRAWN_AT_FIRST))
  }
}

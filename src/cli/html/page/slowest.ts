// The slowest spans of the selection. Those that never ended have no duration to rank, and get a list of their own.
import { button, element } from './dom.js'
import { shortValueOf } from './fields.js'
import { digitsOf } from './format.js'
import { tagOf } from './request.js'
import { barShape, durationLabel, nameLabel, SpanList } from './span-list.js'
import type { Bar } from './spans.js'

export class Slowest {
  readonly root: HTMLElement
  readonly list: SpanList
  private readonly count = element('span', 'muted')
  private readonly unended: HTMLButtonElement
  private bars: Bar[] = []
  private showsUnended = false

  constructor(showRequest: (span: Bar) => void) {
    this.list = new SpanList(showRequest)
    this.unended = button('unended warning', 'List the spans that never ended, the oldest first', () => {
      this.showsUnended = !this.showsUnended
      this.show(this.bars)
    })
    const head = element('div', 'caption', element('h2', '', 'Slowest spans'), this.count, this.unended)
    this.root = Object.assign(element('section', 'slowest', head, this.list.root), { ariaLabel: 'Slowest spans' })
  }

  show(bars: Bar[]): void {
    this.bars = bars
    const unended = bars.filter((bar) => !bar.last)
    const ended = bars.filter((bar) => bar.last)
    this.showsUnended &&= unended.length > 0
    const listed = (this.showsUnended || ended.length === 0 ? unended : ended).sort((a, b) => b.duration - a.duration)
    this.count.textContent = bars.length ? `of ${digitsOf(ended.length)}` : 'none in this selection'
    this.unended.textContent = `${digitsOf(unended.length)} never ended`
    this.unended.hidden = unended.length === 0
    this.unended.ariaPressed = `${listed === unended}`
    this.list.show(listed, (bar) => {
      const tag = tagOf(bar)
      return [
        barShape(bar, 0, bar.duration / (listed[0].duration || 1)),
        durationLabel(bar),
        nameLabel(bar),
        tag && element('bdi', 'tag muted', shortValueOf(tag)),
      ]
    })
  }
}

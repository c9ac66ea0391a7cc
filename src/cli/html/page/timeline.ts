// The timeline: a strip for the whole log, and below it the lanes, which show the selected time.
import { previewOf } from './content.js'
import { element, onKeys } from './dom.js'
import { fieldLabel } from './fields.js'
import { clockOf, exactLengthOf, lengthOf } from './format.js'
import { BAND_PX, HEAD_PX, layOutTracks, OVERVIEW_PX, Scale, type Track } from './geometry.js'
import { Labels } from './labels.js'
import type { Entry, Log, TimeRange } from './log.js'
import { Painter } from './painter.js'
import { tagOf } from './request.js'
import { type Bar, tellingEntryOf } from './spans.js'
import { Tree } from './tree.js'
import { EVERYTHING, rangeWithin, type View } from './view.js'

export interface TimelineActions {
  change(changes: Partial<View>): void
  reveal(entry: Entry): void
}

// A press that moves less than this is a click, and it finds a record that is this near.
const REACH_PX = 5
const TIP_OFFSET_PX = 14
// Room for spans that get their names when the reader zooms in.
const SPARE_HEIGHT_PX = 12

export class Timeline {
  readonly root: HTMLElement
  private readonly canvas = element('canvas', '')
  /** These lie over the canvas, so that they move without its being drawn anew. */
  private readonly cursor = element('div', 'cursor')
  private readonly dragged = element('div', 'dragged')
  private readonly tip = element('div', 'tip')
  private readonly labels: Labels
  private view = EVERYTHING
  /** The time that the lanes show. */
  private range: TimeRange
  private tracks: Track[] = []
  private passing: Entry[] = []
  private current: Entry | undefined
  private drag: { from: number; to: number; inOverview: boolean } | undefined
  private frame = 0
  private drawnSize = ''

  constructor(
    private readonly log: Log,
    private readonly actions: TimelineActions,
  ) {
    const { canvas } = this
    this.range = log
    this.labels = new Labels(log, (hidden) => actions.change({ hidden }))
    const plot = element('div', 'plot', canvas, this.cursor, this.dragged)
    this.root = element('div', 'timeline', this.labels.root, plot, this.tip)
    this.root.onscroll = () => this.redraw()
    new ResizeObserver(() => {
      if (this.size !== this.drawnSize) this.redraw()
    }).observe(this.root)
    matchMedia('(prefers-color-scheme: dark)').onchange = () => this.redraw()

    Object.assign(canvas, { tabIndex: 0, role: 'application', ariaLabel: 'Timeline: + and - zoom, arrows move' })
    canvas.onpointerdown = (event) => this.press(event)
    canvas.onpointermove = (event) => this.move(event)
    canvas.onpointerup = (event) => this.release(event)
    canvas.onpointerleave = () => this.tip.replaceChildren()
    canvas.onlostpointercapture = () => {
      this.drag = undefined
      this.dragged.style.display = ''
    }
    onKeys(canvas, { ArrowLeft: () => this.pan(-1), ArrowRight: () => this.pan(1) })
  }

  /** The height that shows all lanes of the whole log. */
  get neededHeight(): number {
    const tracks = layOutTracks(this.log.lanes, new Set(), this.log)
    return tracks.reduce((sum, track) => sum + track.height, HEAD_PX + SPARE_HEIGHT_PX)
  }

  show(view: View): void {
    const { log } = this
    this.view = view
    this.passing = log.entries.filter((entry) => entry.matches && !view.hidden.has(entry.lane.name))
    this.range =
      view.range ??
      (view.fields.length || view.request ? extentOf(log.entries.filter((entry) => entry.matches)) : log) ??
      log
    const lanes = log.lanes.filter((lane) => lane.entries.some((entry) => entry.matches))
    this.tracks = layOutTracks(lanes, view.hidden, this.range)
    this.labels.show(this.tracks, view)
    this.tip.replaceChildren()
    this.redraw()
  }

  setCurrent(entry: Entry | undefined): void {
    this.current = entry
    this.cursor.hidden = !entry
    if (entry) this.cursor.style.left = `${Math.floor(this.scale(false).x(entry.time))}px`
  }

  /** Multiplies the length of the time that is shown, around the current record or else the middle. */
  zoom(factor: number): void {
    const { from, to } = this.range
    const center = this.current?.time ?? (from + to + 1) / 2
    const half = ((to + 1 - from) * factor) / 2
    this.select(center - half, Math.max(center + half - 1, center))
  }

  private pan(direction: number): void {
    const { from, to } = this.range
    const wanted = direction * Math.ceil((to + 1 - from) / 4)
    const shift = Math.min(Math.max(wanted, this.log.from - from), this.log.to - to)
    this.select(from + shift, to + shift)
  }

  private select(one: number, other: number): void {
    this.actions.change({ range: rangeWithin(this.log, one, other) })
  }

  private scale(inOverview: boolean): Scale {
    return new Scale(inOverview ? this.log : this.range, this.canvas.clientWidth)
  }

  private press({ button, pointerId, offsetX, offsetY }: PointerEvent): void {
    if (button !== 0) return
    this.canvas.setPointerCapture(pointerId)
    this.drag = { from: offsetX, to: offsetX, inOverview: offsetY < OVERVIEW_PX }
  }

  private move(event: PointerEvent): void {
    const { drag, tip } = this
    if (drag) {
      drag.to = Math.min(Math.max(event.offsetX, 0), this.canvas.clientWidth)
      const width = Math.abs(drag.to - drag.from)
      tip.replaceChildren(lengthOf(width / this.scale(drag.inOverview).pxPerMs))
      Object.assign(this.dragged.style, {
        display: 'block',
        left: `${Math.min(drag.from, drag.to)}px`,
        width: `${width}px`,
        top: drag.inOverview ? 0 : `${OVERVIEW_PX}px`,
        height: drag.inOverview ? `${OVERVIEW_PX}px` : '100%',
      })
    } else {
      const entry = this.entryAt(event)
      tip.replaceChildren(...(entry ? describe(entry) : []))
    }
    tip.style.left = `${Math.max(Math.min(event.clientX, innerWidth - tip.offsetWidth - TIP_OFFSET_PX), 0)}px`
    tip.style.top = `${event.clientY + TIP_OFFSET_PX}px`
  }

  private release(event: PointerEvent): void {
    const { drag } = this
    if (!drag) return
    const scale = this.scale(drag.inOverview)
    if (Math.abs(drag.to - drag.from) >= REACH_PX) this.select(scale.time(drag.from), scale.time(drag.to))
    else {
      const entry = this.entryAt(event) ?? this.passing.find((entry) => entry.time >= scale.time(drag.from))
      if (entry) this.actions.reveal(entry)
    }
  }

  /** The record under the pointer, or one of the span that is. An error goes before its neighbours. */
  private entryAt({ offsetX, offsetY }: PointerEvent): Entry | undefined {
    const y = offsetY - HEAD_PX + this.root.scrollTop
    const track = offsetY >= HEAD_PX && this.tracks.find(({ top, height }) => y < top + height)
    if (!track || this.view.hidden.has(track.lane.name)) return undefined
    const scale = this.scale(false)
    const time = scale.time(offsetX)
    const reach = REACH_PX / scale.pxPerMs
    const tier = track.tiers[Math.floor((y - track.top) / track.tierHeight)]
    const isInBand = y - track.top < track.tiers.length * track.tierHeight + (track.crowd.length && BAND_PX)
    if (tier || isInBand) {
      const bar = longestAt(tier ?? track.crowd, time, 0) ?? longestAt(tier ?? track.crowd, time, reach)
      return bar && tellingEntryOf(bar)
    }
    const distance = (entry: Entry): number => Math.abs(entry.time - time)
    const near = track.lane.entries.filter((entry) => entry.matches && !entry.bar && distance(entry) <= reach)
    return near.find((entry) => entry.failed) ?? near.sort((a, b) => distance(a) - distance(b))[0]
  }

  private get size(): string {
    return `${this.root.clientWidth}×${this.root.clientHeight}`
  }

  private redraw(): void {
    cancelAnimationFrame(this.frame)
    this.frame = requestAnimationFrame(() => this.draw())
  }

  private draw(): void {
    const { root, canvas, log, range } = this
    this.drawnSize = this.size
    if (root.hidden) return
    canvas.style.height = `${root.clientHeight}px`
    const painter = new Painter(canvas)
    const [whole, zoomed] = [this.scale(true), this.scale(false)]
    for (const track of this.tracks) {
      const { lane, height } = track
      const top = HEAD_PX + track.top - root.scrollTop
      if (top + height < HEAD_PX || top > root.clientHeight) continue
      painter.track(track, top, zoomed, this.labels.colorOf(lane), this.view.hidden.has(lane.name))
    }
    painter.axis(zoomed)
    painter.overview(log.entries, this.passing, whole)
    if (range !== log) painter.selection(whole.x(range.from), whole.x(range.to + 1))
    this.setCurrent(this.current)
  }
}

/** The time from the first entry to the last. */
function extentOf(entries: Entry[]): TimeRange | undefined {
  return entries[0] && { from: entries[0].time, to: entries[entries.length - 1].time }
}

/** The longest of the spans that ran within `reach` of a time. */
function longestAt(bars: Bar[], time: number, reach: number): Bar | undefined {
  const near = bars.filter((bar) => time >= bar.from - reach && time <= bar.to + reach)
  return near.sort((a, b) => b.duration - a.duration)[0]
}

function describe(entry: Entry): HTMLElement[] {
  const { bar } = entry
  const tree = new Tree(undefined)
  const text = bar
    ? `${bar.name} ${bar.last ? exactLengthOf(bar.duration) : '(never ended)'}`
    : previewOf(entry, tree.outline)
  const tag = bar && tagOf(bar)
  const tip = [element('span', 'muted', clockOf(entry.time)), tree.closed(text)]
  return tag ? [...tip, element('span', 'field', ...fieldLabel(tag))] : tip
}

// Draws the timeline. The work is bounded by the pixels: records that share one are drawn once.
import { countOf, lengthOf } from './format.js'
import { BAND_PX, HEAD_PX, OVERVIEW_PX, type Scale, type Track, ticksOf } from './geometry.js'
import type { Entry } from './log.js'
import { startOf } from './outline.js'
import { firstPlace } from './scroller.js'
import type { Bar } from './spans.js'

const MARK_PX = 12
// A mark is higher where there are more records, and never lower than this share of the highest.
const MIN_MARK_SHARE = 0.4
const MARK_WIDTH_PX = 2
const ALERT_RADIUS_PX = 4.5
const COLUMN_PX = 3
const MIN_NAMED_BAR_PX = 36
const BAR_GAP_PX = 1
const TEXT_INSET_PX = 4
const FAINT = 0.25

/** The colours of the style sheet, by the names of their properties. */
type Tone = 'text' | 'muted' | 'rule' | 'page' | 'panel' | 'accent' | 'error' | 'warning'

/** The two control characters keep a right-to-left name from changing places with the duration. */
const labelOf = ({ name, last, duration }: Bar): string =>
  `\u2068${name}\u2069  ${last ? lengthOf(duration) : 'never ended'}`

/** Paints one frame on a canvas. */
export class Painter {
  private readonly pen: CanvasRenderingContext2D
  private readonly style: CSSStyleDeclaration
  private readonly width: number
  private readonly height: number

  constructor(canvas: HTMLCanvasElement) {
    this.width = canvas.clientWidth
    this.height = canvas.clientHeight
    canvas.width = this.width * devicePixelRatio
    canvas.height = this.height * devicePixelRatio
    this.style = getComputedStyle(canvas)
    this.pen = canvas.getContext('2d') as CanvasRenderingContext2D
    this.pen.scale(devicePixelRatio, devicePixelRatio)
    this.pen.font = `${this.style.fontSize} ${this.style.fontFamily}`
    this.pen.textBaseline = 'middle'
  }

  /** `top` is where the track starts on the canvas. */
  track(
    { lane, height, tiers, tierHeight, crowd }: Track,
    top: number,
    scale: Scale,
    color: string,
    hidden: boolean,
  ): void {
    this.fill(this.tone('rule'), 0.5, 0, top + height - 1, this.width, 1)
    tiers.forEach((bars, tier) => {
      let drawnTo = -Infinity
      for (const bar of bars) {
        const right = scale.x(bar.to)
        if (Math.abs(right - drawnTo) < 1 && bar.last && !bar.last.failed) continue
        this.bar(bar, scale, top + 2 + tier * tierHeight, tierHeight - 1, color)
        drawnTo = right
      }
    })
    if (crowd.length) this.band(crowd, scale, top + 2 + tiers.length * tierHeight, color)
    const marked = lane.entries.filter((entry) => entry.matches && (hidden || !entry.bar))
    const markTop = top + height - MARK_PX - 4
    const counts = this.columnsOf(marked, scale, COLUMN_PX)
    const most = Math.max(...counts)
    counts.forEach((count, column) => {
      const height = count && MARK_PX * (MIN_MARK_SHARE + ((1 - MIN_MARK_SHARE) * count) / most)
      this.fill(color, hidden ? FAINT : 0.85, column * COLUMN_PX, markTop + MARK_PX - height, MARK_WIDTH_PX, height)
    })
    tiers.forEach((bars, tier) => {
      const y = top + 1.5 + (tier + 0.5) * tierHeight
      for (const bar of bars) if (bar.last?.failed) this.alert('error', scale.x(bar.to), y)
    })
    if (!hidden) this.alerts(marked, scale, markTop + MARK_PX / 2)
  }

  /** Covers the tracks that have scrolled beneath it. */
  axis(scale: Scale): void {
    this.fill(this.tone('page'), 1, 0, 0, this.width, HEAD_PX)
    this.fill(this.tone('rule'), 1, 0, HEAD_PX - 1, this.width, 1)
    for (const [time, label] of ticksOf(scale)) {
      const x = Math.round(scale.x(time))
      this.fill(this.tone('muted'), 0.14, x, OVERVIEW_PX, 1, this.height)
      if (this.fits(label, this.width - x)) this.write(label, 'muted', x, (OVERVIEW_PX + HEAD_PX) / 2)
    }
  }

  /** How many records there are over the whole log, and how many of them pass the filters. */
  overview(all: Entry[], passing: Entry[], scale: Scale): void {
    this.fill(this.tone('panel'), 1, 0, 0, this.width, OVERVIEW_PX)
    this.fill(this.tone('rule'), 1, 0, OVERVIEW_PX - 1, this.width, 1)
    const totals = this.columnsOf(all, scale, COLUMN_PX)
    const most = Math.max(...totals)
    const draw = (counts: Uint32Array, color: string, opacity: number): void =>
      counts.forEach((count, column) => {
        // The root keeps a single record visible beside a burst.
        const height = count && 2 + Math.sqrt(count / most) * (OVERVIEW_PX - 8)
        this.fill(color, opacity, column * COLUMN_PX, OVERVIEW_PX - 1 - height, COLUMN_PX - 1, height)
      })
    draw(totals, this.tone('muted'), FAINT)
    draw(this.columnsOf(passing, scale, COLUMN_PX), this.tone('muted'), 0.5)
    this.alerts(passing, scale, OVERVIEW_PX / 2)
  }

  /** Shades the part of the overview that the lanes show. */
  selection(left: number, right: number): void {
    this.fill(this.tone('accent'), 0.18, left, 0, right - left, OVERVIEW_PX)
    for (const x of [left, right]) this.fill(this.tone('accent'), 1, Math.round(x), 0, 1, OVERVIEW_PX)
  }

  private bar(bar: Bar, scale: Scale, top: number, height: number, laneColor: string): void {
    const left = Math.max(scale.x(bar.from), 0)
    const width = Math.max(Math.min(scale.x(bar.to), this.width) - left - BAR_GAP_PX, MARK_WIDTH_PX)
    const failed = bar.last?.failed
    const color = failed ? this.tone('error') : bar.last ? laneColor : this.tone('warning')
    const isNamed = height > MARK_PX
    this.fill(color, failed ? 0.45 : isNamed ? FAINT : 0.4, left, top, width, height)
    if (width > MARK_WIDTH_PX || isNamed) this.fill(color, 1, left, top, isNamed ? MARK_WIDTH_PX : 1, height)
    if (isNamed && width > MIN_NAMED_BAR_PX) {
      const label = labelOf(bar)
      const shown = this.fits(label, width) ? label : this.shortened(bar.name, width)
      this.write(shown, 'text', left + 1, top + height / 2 + 0.5)
    }
  }

  /** Shades the time in which spans ran that have no tier, and says how many they are. */
  private band(crowd: Bar[], scale: Scale, top: number, color: string): void {
    const y = top + BAND_PX / 2
    let drawnTo = 0
    for (const bar of crowd) {
      const left = Math.max(Math.floor(scale.x(bar.from)), drawnTo)
      drawnTo = Math.max(Math.ceil(scale.x(bar.to)), drawnTo)
      if (drawnTo > left) this.fill(color, FAINT / 2, left, top, drawnTo - left, BAND_PX - 1)
    }
    for (const bar of crowd) if (bar.last?.failed) this.alert('error', scale.x(bar.to), y)
    const count = `+ ${countOf(crowd.length, 'more span')}`
    const longest = crowd.reduce((longest, bar) => (bar.duration > longest.duration ? bar : longest))
    const named = `${count}, the longest ${labelOf(longest)}`
    const label = this.fits(named, this.width) ? named : count
    const room = this.width - this.pen.measureText(label).width - 2 * TEXT_INSET_PX
    this.write(label, 'text', Math.max(Math.min(scale.x(crowd[0].from), room), 0), y)
  }

  /** Marks errors and lost records by a shape, as a namespace's own colour may be red too. */
  private alerts(entries: Entry[], scale: Scale, y: number): void {
    const mark = (tone: Tone, alerting: Entry[]): void =>
      this.columnsOf(alerting, scale, 1).forEach((count, x) => {
        if (count) this.alert(tone, x + 1, y)
      })
    mark(
      'warning',
      entries.filter((entry) => entry.loss),
    )
    mark(
      'error',
      entries.filter((entry) => entry.failed),
    )
  }

  private alert(tone: Tone, x: number, y: number): void {
    const { pen } = this
    Object.assign(pen, { globalAlpha: 1, fillStyle: this.tone(tone), strokeStyle: this.tone('page'), lineWidth: 1.5 })
    pen.beginPath()
    pen.arc(x, y, ALERT_RADIUS_PX, 0, 2 * Math.PI)
    pen.fill()
    pen.stroke()
  }

  /** Counts the entries in each column of the canvas. */
  private columnsOf(entries: Entry[], scale: Scale, columnWidth: number): Uint32Array {
    const counts = new Uint32Array(Math.ceil(this.width / columnWidth))
    const { from, to } = scale.range
    for (const { time } of entries) if (time >= from && time <= to) counts[Math.floor(scale.x(time) / columnWidth)]++
    return counts
  }

  private fits(text: string, room: number): boolean {
    return this.pen.measureText(text).width + 2 * TEXT_INSET_PX <= room
  }

  private shortened(text: string, room: number): string {
    if (this.fits(text, room)) return text
    const tooLong = firstPlace(text.length, (length) => !this.fits(`${startOf(text, length)}…`, room))
    return `${startOf(text, Math.max(tooLong - 1, 0))}…`
  }

  private write(text: string, tone: Tone, x: number, y: number): void {
    Object.assign(this.pen, { globalAlpha: 1, fillStyle: this.tone(tone) }).fillText(text, x + TEXT_INSET_PX, y)
  }

  private fill(color: string, opacity: number, x: number, y: number, width: number, height: number): void {
    this.pen.globalAlpha = opacity
    this.pen.fillStyle = color
    this.pen.fillRect(x, y, width, height)
  }

  private tone(name: Tone): string {
    return this.style.getPropertyValue(`--${name}`)
  }
}

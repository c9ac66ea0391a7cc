import { COLOR_NAMES, type Color, PALETTE, pickColor } from './colors.js'
import { localDate } from './date.js'
import { showDiff } from './duration.js'
import type { RenderOptions } from './options.js'

/** What a console line is made of. `body` alternates between text and the live objects within it. */
export interface ConsoleLine {
  namespace: string
  time: number
  diff: number
  body: unknown[]
}

/** The CSS for the colour that a terminal shows. */
export function cssColor(color: Color): string {
  if (typeof color === 'string') return color === 'none' ? 'inherit' : color
  if (color < 16) return COLOR_NAMES[color > 8 ? color - 8 : color]
  const level = (step: number): number => {
    const place = Math.floor((color - 16) / step) % 6
    return color > 231 ? color * 10 - 2312 : place && place * 40 + 55
  }
  return `rgb(${[36, 6, 1].map(level)})`
}

/** The arguments for `console.log`. Text goes into the format with its `%` doubled: a `%s` would be expanded again. */
export function consoleArguments({ namespace, time, diff, body }: ConsoleLine, options: RenderOptions): unknown[] {
  const { background, useColors, time: style = '' } = options
  const color = cssColor(options.color ?? pickColor(namespace, options.colors ?? PALETTE))
  const ink = `color: ${color}${background === undefined ? '' : `; background: ${cssColor(background)}`}`
  const args: unknown[] = []
  let format = ''
  const add = (text: unknown, css: string): void => {
    if (useColors) args.push(css)
    format += (useColors ? '%c' : '') + `${text}`.replaceAll('%', '%%')
  }
  if (/iso|utc/.test(style)) format = `${new Date(time)[/iso/.test(style) ? 'toISOString' : 'toUTCString']()} `
  if (/local/.test(style)) format = `${localDate(time)} `
  add(`${namespace} `, `${ink}; font-weight: bold`)
  body.forEach((piece, at) => {
    if (at % 2) {
      format += '%o'
      args.push(piece)
    } else add(piece, options.colorWholeLine ? ink : '')
  })
  if (/diff/.test(style)) add(` ${showDiff(diff)}`, ink)
  if (options.oneLine) format = format.replaceAll('\n', '\\n')
  // A lone argument is not read as a format.
  return [args.length ? format : format.replaceAll('%%', '%'), ...args]
}

/** A colour's name, or its number among a terminal's 256. */
export type Color =
  'none' | 'white' | 'grey' | 'black' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan' | number

/** In the order of their terminal numbers. */
export const COLOR_NAMES: readonly string[] = 'black red green yellow blue magenta cyan white grey'.split(' ')

/** Each has a contrast of at least 3:1 against both white and black. */
export const PALETTE: readonly Color[] = [
  27, 28, 29, 30, 31, 32, 33, 62, 63, 64, 68, 97, 98, 99, 100, 129, 130, 131, 132, 133, 134, 135, 161, 162, 163, 164,
  166, 167, 168, 198,
]

/** The same namespace always gets the same entry, and the one that npm debug would pick from that palette. */
export function pickColor<Entry>(namespace: string, palette: readonly Entry[]): Entry {
  let hash = 0
  for (let at = 0; at < namespace.length; at++) hash = (hash * 31 + namespace.charCodeAt(at)) | 0
  return palette[Math.abs(hash) % palette.length]
}

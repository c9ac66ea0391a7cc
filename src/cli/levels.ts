// The levels of pino and bunyan, which other loggers write as words.

export const LEVELS = { trace: 10, debug: 20, info: 30, warn: 40, error: 50, fatal: 60 } as const

const BY_WORD = new Map<string, number>([
  ...Object.entries(LEVELS),
  ...['silly', 'verbose'].map((word) => [word, LEVELS.trace] as const),
  ...['notice', 'http'].map((word) => [word, LEVELS.info] as const),
  ...['crit', 'critical', 'alert', 'emerg', 'emergency', 'panic'].map((word) => [word, LEVELS.fatal] as const),
  ['warning', LEVELS.warn],
  ['err', LEVELS.error],
])

/** The number of a level that is given as a number or as a word. Nothing if it is neither. */
export function levelOf(level: unknown): number | undefined {
  if (typeof level === 'number') return level
  if (typeof level !== 'string') return undefined
  return /^\d{1,3}$/.test(level) ? Number(level) : BY_WORD.get(level.toLowerCase())
}

/** `INFO` for 30. A program's own level, such as 35, stays a number. */
export function levelName(level: number): string {
  return (
    Object.entries(LEVELS)
      .find(([, number]) => number === level)?.[0]
      .toUpperCase() ?? `LEVEL ${level}`
  )
}

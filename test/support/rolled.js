// Reads the files of a rolling log.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const ageOf = (name) => Number(/\.(\d+)\.log$/.exec(name)?.[1] ?? 0)

/** The names in the folder `logs`, the oldest file first. */
export const rolledNames = (cwd) => readdirSync(join(cwd, 'logs')).sort((a, b) => ageOf(b) - ageOf(a))

/** Their texts. */
export const rolledTexts = (cwd) => rolledNames(cwd).map((name) => readFileSync(join(cwd, 'logs', name), 'utf8'))

import { resolve } from 'node:path'

/** Options of the rolling transport. */
export interface RollingOptions {
  /** The file that has the newest records. `{pid}` stands for the process's id. */
  file: string
  /** How large a file gets: bytes, or a text such as `512k`, `10m` or `1g`. Default: `10m`. */
  size?: number | string | undefined
  /** How many older files stay. Default: 3. */
  keep?: number | undefined
  /** Default: `ndjson`. */
  format?: 'ndjson' | 'plain' | undefined
  /** Forces each batch to the disk, so that it survives a power cut. Default: false. */
  fsync?: boolean | undefined
  /** The permissions of new files: a number, or octal digits as text. Default: `0o600`. */
  mode?: number | string | undefined
}

/** The options, checked and complete. */
export interface Settings {
  path: string
  size: number
  keep: number
  format: 'ndjson' | 'plain'
  fsync: boolean
  mode: number
}

const NAMES = ['file', 'size', 'keep', 'format', 'fsync', 'mode']
/** What pino adds to the options of every transport. */
const FROM_PINO = ['pinoWillSendConfig', '$context']
const KIBIBYTE = 1024
const ALL_PERMISSIONS = 0o777

function bytesOf(size: unknown): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmg])i?)?b?$/i.exec(String(size)) ?? []
  return Math.floor(Number(amount) * KIBIBYTE ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0))
}

function permissionsOf(mode: number | string): number {
  return typeof mode === 'string' && /^(0o?)?[0-7]{3}$/.test(mode)
    ? Number.parseInt(mode.slice(-3), 8)
    : (mode as number)
}

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0

/** Throws a `TypeError` that names the first option that is unknown or bad. */
export function readOptions(options: Partial<RollingOptions> = {}): Settings {
  const check = (name: keyof RollingOptions, isValid: boolean, expected: string): void => {
    if (!isValid) throw new TypeError(`the option ${name} must be ${expected}, not ${JSON.stringify(options[name])}`)
  }
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name) && !FROM_PINO.includes(name))
  if (unknown !== undefined) throw new TypeError(`there is no option ${unknown}; the options are ${NAMES.join(', ')}`)

  const { file = '', keep = 3, format = 'ndjson', fsync = false } = options
  const size = bytesOf(options.size ?? '10m')
  const mode = permissionsOf(options.mode ?? 0o600)
  check('file', typeof file === 'string' && file !== '', 'a path')
  check('size', size >= 1, 'a size, such as 65536, 512k or 10m')
  check('keep', isCount(keep), 'a whole number')
  check('format', format === 'ndjson' || format === 'plain', 'ndjson or plain')
  check('fsync', typeof fsync === 'boolean', 'true or false')
  check('mode', isCount(mode) && mode <= ALL_PERMISSIONS, 'octal permissions, such as 0640')
  return { path: resolve(file.replaceAll('{pid}', String(process.pid))), size, keep, format, fsync, mode }
}

// A rolled set: `debug.log` has the newest records, `debug.1.log` those before, and so on. logrotate's is `debug.log.1`.
import { closeSync, openSync, readdirSync, type Stats } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { statsOf } from './chunks.js'

const NUMBERED = /^(.+)\.([1-9]\d*)(\.[a-z]\w*)?$/i
/** A roll renames each file in turn, so for a moment a name leads nowhere, or two looks at the set differ. */
const MAX_TRIES = 20
const RETRY_MS = 5
/** A file that is open can still be read after a roll has removed it. */
const MAX_OPENED_AHEAD = 100

/** Where a file stands in its set. */
export interface Place {
  /** The name of the newest file. */
  newest: string
  /** 0 for the newest, and higher for older ones. */
  age: number
}

/** Each file's place. A number in a name only counts if the name without it is a file too: it may be a pid. */
export function placesOf(files: string[]): Place[] {
  const named = new Set(files.map((file) => join(file)))
  const isNewest = (file: string): boolean => named.has(file) || statsOf(file)?.isFile() === true
  return files.map((file) => {
    const place = placeByName(join(file).replace(/\.gz$/, ''))
    return place && isNewest(place.newest) ? place : { newest: join(file), age: 0 }
  })
}

function placeByName(file: string): Place | undefined {
  const [, stem, age, extension = ''] = NUMBERED.exec(basename(file)) ?? []
  return stem ? { newest: join(dirname(file), stem + extension), age: Number(age) } : undefined
}

function tryToOpen(file: string): number | undefined {
  try {
    return statsOf(file)?.isFile() ? openSync(file, 'r') : undefined
  } catch {
    // It has just been renamed, or may not be read.
    return undefined
  }
}

const inodesOf = (files: string[]): string => files.map((file) => statsOf(file)?.ino).join()

/** Opens the files as they are at one moment, so that a roll makes none of them be missed, or be read under two names. */
export async function openTogether(files: string[]): Promise<(number | undefined)[]> {
  for (let tries = 1; ; tries++) {
    const before = inodesOf(files)
    const fds = files.map(tryToOpen)
    if (tries === MAX_TRIES || (!fds.includes(undefined) && inodesOf(files) === before)) return fds
    for (const fd of fds) if (fd !== undefined) closeSync(fd)
    await sleep(RETRY_MS)
  }
}

interface Member {
  file: string
  stats: Stats
}

/** The files of the set that there are now, oldest first. */
function membersOf(newest: string): Member[] {
  let names: string[] = []
  try {
    names = readdirSync(dirname(newest))
  } catch {
    // A folder may let its files be read, and not be listed. Then only the newest is known.
  }
  const older = names
    .map((name) => join(dirname(newest), name))
    .map((file) => ({ file, place: file.endsWith('.gz') ? undefined : placeByName(file) }))
    .filter(({ place }) => place?.newest === join(newest))
    .sort((a, b) => (b.place?.age ?? 0) - (a.place?.age ?? 0))
  return [...older.map(({ file }) => file), newest].flatMap((file) => {
    const stats = statsOf(file)
    return stats ? { file, stats } : []
  })
}

/** Opens the youngest of the older files that has changed `since` a time, and that `isCopy` accepts. */
export function openCopy(newest: string, since: number, isCopy: (fd: number) => boolean): number | undefined {
  for (const { file, stats } of membersOf(newest).reverse()) {
    const fd = file !== newest && stats.mtimeMs >= since ? tryToOpen(file) : undefined
    if (fd === undefined) continue
    if (isCopy(fd)) return fd
    closeSync(fd)
  }
}

export interface Successors {
  /** Oldest first. */
  fds: number[]
  /** The set has rolled past the file that was being read, so files after it may have been removed as well. */
  mayHaveGap: boolean
}

const NONE: Successors = { fds: [], mayHaveGap: false }

/** Opens the older files that came after `current`, or else the newest. None if `current` is the newest. */
export function openSuccessors(newest: string, current: Stats): Successors {
  if (statsOf(newest)?.ino === current.ino) return NONE
  const identify = (members: Member[]): string => members.map(({ file, stats }) => `${file} ${stats.ino}`).join()
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const members = membersOf(newest)
    const at = members.findIndex(({ stats }) => stats.ino === current.ino)
    const later = members.slice(at + 1)
    const older = later.filter(({ file, stats }) => file !== newest && stats.mtimeMs >= current.mtimeMs)
    // Until the new file has a line, the program may still write to the old one.
    const next = older.length > 0 ? older : later.filter(({ file, stats }) => file === newest && stats.size > 0)
    if (next.length === 0) break
    const fds = next.slice(0, MAX_OPENED_AHEAD).map(({ file }) => tryToOpen(file))
    const opened = fds.filter((fd) => fd !== undefined)
    if (opened.length === fds.length && identify(membersOf(newest)) === identify(members)) {
      return { fds: opened, mayHaveGap: at < 0 && older.length > 0 }
    }
    for (const fd of opened) closeSync(fd)
  }
  return NONE
}

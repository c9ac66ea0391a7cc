// A rolled set: `debug.log` has the newest records, `debug.1.log` those before, and so on. logrotate's is `debug.log.1`.
import { closeSync, fstatSync, openSync, type Stats } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { statsOf } from './chunks.js'

const NUMBERED = /^(.+)\.([1-9]\d*)(\.[a-z]\w*)?$/i
/** For a moment in each roll, the newest name leads nowhere. On a busy machine, that can take this long. */
const ROLL_MS = 500
const MAX_TRIES = 20
const RETRY_MS = 5

/** Where a file stands in its set. */
export interface Place {
  /** The name of the newest file. */
  newest: string
  /** 0 for the newest, and higher for older ones. */
  age: number
}

/** Each file's place. A number in a name only counts if the name without it is a file too: it may be a pid. */
export async function placesOf(files: string[]): Promise<Place[]> {
  const named = new Set(files.map((file) => join(file)))
  const places = files.map((file) => placeByName(join(file).replace(/\.gz$/, '')))
  const hasNewest = new Map<string, boolean>()
  for (const [at, place] of places.entries()) {
    const newest = place?.newest ?? files[at]
    if (!hasNewest.has(newest)) hasNewest.set(newest, (await isThereAfterRoll(newest)) || named.has(newest))
  }
  return places.map((place, at) => (place && hasNewest.get(place.newest) ? place : { newest: join(files[at]), age: 0 }))
}

function olderNames(newest: string, age: number): string[] {
  const extension = extname(newest)
  return [`${newest.slice(0, newest.length - extension.length)}.${age}${extension}`, `${newest}.${age}`]
}

/** Whether the file is there. If it has just been renamed, its successor is waited for. */
async function isThereAfterRoll(newest: string): Promise<boolean> {
  const isJustRenamed = (file: string): boolean => Math.abs(Date.now() - (statsOf(file)?.ctimeMs ?? 0)) < ROLL_MS
  while (!statsOf(newest) && olderNames(newest, 1).some(isJustRenamed)) await sleep(RETRY_MS)
  return statsOf(newest)?.isFile() === true
}

function placeByName(file: string): Place | undefined {
  const [, stem, age, extension = ''] = NUMBERED.exec(basename(file)) ?? []
  return stem ? { newest: join(dirname(file), stem + extension), age: Number(age) } : undefined
}

/** An open file of a set. It can be read to its end, whatever a roll does to its name. */
export interface Member {
  file: string
  fd: number
  stats: Stats
  isNewest: boolean
}

function tryToOpen(file: string, isNewest = false): Member | undefined {
  try {
    if (!statsOf(file)?.isFile()) return undefined
    const fd = openSync(file, 'r')
    return { file, fd, stats: fstatSync(fd), isNewest }
  } catch {
    // It has just been renamed, or may not be read.
    return undefined
  }
}

function closeAllBut(members: Member[], kept: Member[]): void {
  for (const member of members) if (!kept.includes(member)) closeSync(member.fd)
}

/**
 * Opens the files of a set from the newest on, until it has `isEnough`. None, if it keeps rolling or has no newest file.
 *
 * A roll only moves files to higher numbers, and one at a time. So going the same way misses none, though it may meet
 * one twice, and one name may be free. That holds for as long as the newest file is the same.
 */
function openSet(newest: string, isEnough: (members: Member[]) => boolean): Member[] {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const first = tryToOpen(newest, true)
    if (!first) break
    const members = [first]
    for (let age = 1, free = 0; free < 2 && !isEnough(members); age++) {
      const [ours, logrotates] = olderNames(newest, age)
      const member = tryToOpen(ours) ?? tryToOpen(logrotates)
      free = member ? 0 : free + 1
      if (member && member.stats.ino === members.at(-1)?.stats.ino) closeSync(member.fd)
      else if (member) members.push(member)
    }
    if (statsOf(newest)?.ino === first.stats.ino) return members
    closeAllBut(members, [])
  }
  return []
}

/**
 * Opens the files that had these ages when the command was started, and those that have come since; oldest first.
 * Nothing if the ages are no whole set, so that the files can only be read by their names.
 */
export async function openNamed(newest: string, ages: number[], follow: boolean): Promise<Member[] | undefined> {
  const count = Math.max(...ages) + 1
  // A glob that was expanded in the middle of a roll lacks one number, or the newest file.
  if (count > ages.length + 1 || new Set(ages).size < ages.length) return undefined
  const madeSince = (time: number, members: Member[]): number =>
    members.filter(({ stats }) => stats.birthtimeMs > time).length
  // The shell has expanded the glob a little before this process started.
  const [start, shortlyBefore] = [performance.timeOrigin, performance.timeOrigin - ROLL_MS]
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const members = openSet(newest, (opened) => opened.length >= count + madeSince(shortlyBefore, opened))
    if (madeSince(follow && !ages.includes(0) ? shortlyBefore : start, members) > 0) return members.reverse()
    const named = count === ages.length && members.length >= count ? members.slice(0, count) : undefined
    closeAllBut(members, named ?? [])
    if (members.length > 0) return named?.reverse()
    await isThereAfterRoll(newest)
  }
}

/** Opens the youngest of the older files that has changed `since` a time, and that `isCopy` accepts. */
export function openCopy(newest: string, since: number, isCopy: (fd: number) => boolean): number | undefined {
  const members = openSet(newest, (opened) => opened.some(({ stats }) => stats.mtimeMs < since))
  const copy = members.find(({ fd, stats, isNewest }) => !isNewest && stats.mtimeMs >= since && isCopy(fd))
  closeAllBut(members, copy ? [copy] : [])
  return copy?.fd
}

export interface Successors {
  /** Oldest first. */
  fds: number[]
  /** The set has rolled past the file that was being read, so files after it may have been removed as well. */
  mayHaveGap: boolean
}

/** Opens the older files that came after `current`, or else the newest. None if `current` is the newest. */
export function openSuccessors(newest: string, current: Stats): Successors {
  if (statsOf(newest)?.ino === current.ino) return { fds: [], mayHaveGap: false }
  const isCurrent = ({ stats }: Member): boolean => stats.ino === current.ino
  const members = openSet(newest, (opened) => isCurrent(opened[opened.length - 1]))
  const later = members.filter((member) => !isCurrent(member)).reverse()
  // Files that a rotator has left alone are older than the current one.
  const older = later.filter(({ stats, isNewest }) => !isNewest && stats.mtimeMs >= current.mtimeMs)
  // Until the new file has a line, the program may still write to the old one.
  const next = older.length > 0 ? older : later.filter(({ stats, isNewest }) => isNewest && stats.size > 0)
  closeAllBut(members, next)
  return { fds: next.map(({ fd }) => fd), mayHaveGap: older.length > 0 && !members.some(isCurrent) }
}

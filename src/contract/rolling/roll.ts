// Moves a full log out of the way: debug.log becomes debug.1.log, that becomes debug.2.log, and the oldest goes.
import { copyFileSync, existsSync, mkdirSync, renameSync, rmdirSync, statSync, truncateSync, unlinkSync } from 'node:fs'
import { extname } from 'node:path'
import { codeOf, sleepBeforeRetry } from '../../platform/descriptor.js'
import { clock } from '../../sink/clock.js'

/** A roll is a few renames. A lock that stays this long was left by a process that was killed. */
const STALE_LOCK_MS = 750
/** Windows refuses to make a folder while the last one of that name is still being removed. */
const ATTEMPTS_IF_REFUSED = 5

const held = new Set<string>()

function olderPath(path: string, age: number): string {
  const extension = extname(path)
  return `${path.slice(0, path.length - extension.length)}.${age}${extension}`
}

/**
 * Frees the name of the first older file. It stops at a gap in the numbers: a roll that failed half way then costs no
 * further file when it is tried again, and a `debug.2024.log` is never taken for ours.
 */
function shiftOlderFiles(path: string, keep: number): void {
  let count = 0
  while (existsSync(olderPath(path, count + 1))) count++
  for (let age = count; age > 0; age--) {
    if (age >= keep) unlinkSync(olderPath(path, age))
    else renameSync(olderPath(path, age), olderPath(path, age + 1))
  }
}

/** For a file that must keep its name: on Windows while a viewer has it open, or one that is mounted by itself. */
function copyAndEmpty(path: string, copy: string | undefined): void {
  try {
    if (copy) copyFileSync(path, copy)
    truncateSync(path)
  } catch (error) {
    // The records are still in the first file, and must not be there twice.
    if (copy && existsSync(copy)) unlinkSync(copy)
    throw error
  }
}

/** Afterwards `path` is missing or empty, and there are at most `keep` older files. */
export function roll(path: string, keep: number): void {
  shiftOlderFiles(path, keep)
  const older = keep > 0 ? olderPath(path, 1) : undefined
  try {
    if (older) renameSync(path, older)
    else unlinkSync(path)
  } catch {
    copyAndEmpty(path, older)
  }
}

function tryToLock(lock: string, attempt: number): boolean {
  try {
    mkdirSync(lock)
    return true
  } catch (error) {
    // A full disk has no room for the lock, and that is no reason to keep old files.
    return codeOf(error) !== 'EEXIST' && (codeOf(error) !== 'EPERM' || attempt >= ATTEMPTS_IF_REFUSED)
  }
}

/** Runs `action` while no other process or thread holds the lock of `path`. The lock is a folder, which needs no descriptor. */
export function whileLocked(path: string, action: () => void): void {
  const lock = `${path}.lock`
  if (held.has(lock)) {
    action()
    return
  }
  let madeAt: number | undefined
  let since = clock()
  for (let attempt = 0; !tryToLock(lock, attempt); attempt++) {
    const seen = statSync(lock, { throwIfNoEntry: false })?.mtimeMs
    if (seen !== madeAt) [madeAt, since] = [seen, clock()]
    else if (clock() - since > STALE_LOCK_MS) break
    sleepBeforeRetry(attempt)
  }
  held.add(lock)
  try {
    action()
  } finally {
    held.delete(lock)
    try {
      rmdirSync(lock)
    } catch {
      // It could not be made, or another process has taken it for stale.
    }
  }
}

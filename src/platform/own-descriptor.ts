// A program can close a descriptor that we opened, by a second `close` of one of its own. The next file that it opens
// then gets the same number, and our records must not land there.
import type { Stats } from 'node:fs'
import { codeOf } from './descriptor.js'
import { isDeno } from './environment.js'
import { files } from './files.js'

/** A descriptor that we opened, and what it led to at that time. Plain data, so that a thread can be given one. */
export interface OwnDescriptor {
  fd: number
  /** The file's id. A bigint where a number would be rounded, as NTFS's ids are. Reading those takes longer. */
  id: number | bigint | undefined
  device: number | bigint | undefined
  /** Where Linux tells the path that the descriptor leads to, and what it told. Absent elsewhere. */
  link: { path: string; target: string } | undefined
}

/** Writes that are closer together leave the program no time to close or move a file and make another. */
export const BACK_TO_BACK_MS = 0.02
/** Another thread or process can do that at any time, so everything is checked at least this often. */
export const FULL_CHECK_MS = 1

/** An options object spares `readlinkSync` from making one. */
const AS_TEXT = { encoding: 'utf8' } as const

function readLink(path: string): string | undefined {
  try {
    return files.readlinkSync(path, AS_TEXT)
  } catch {
    // The descriptor is closed, there is no /proc, or the permission model hides it.
    return undefined
  }
}

export function describeDescriptor(fd: number, stats: Stats | undefined): OwnDescriptor {
  const exact = stats && !Number.isSafeInteger(stats.ino) ? files.fstatSync(fd, { bigint: true }) : stats
  const path = `/proc/self/fd/${fd}`
  // Deno would ask the user's permission.
  const target = process.platform === 'linux' && !isDeno() ? readLink(path) : undefined
  return { fd, id: exact?.ino, device: exact?.dev, link: target === undefined ? undefined : { path, target } }
}

/** Whether Linux says that the descriptor leads to the same path as at first. That takes a third as long as a `stat`. */
export function hasSameTarget({ link }: OwnDescriptor): boolean {
  return link !== undefined && readLink(link.path) === link.target
}

/** Whether the descriptor still leads to the file that we opened, whatever that is called by now. */
export function isStillOurs({ fd, id, device }: OwnDescriptor): boolean {
  if (id === undefined) return true
  try {
    const { ino, dev } = files.fstatSync(fd, { bigint: typeof id === 'bigint' })
    // Under Wine, a file's device changes when it is renamed.
    return ino === id && (dev === device || process.platform === 'win32')
  } catch (error) {
    // Any other failure is that of our own file, as on a network disk.
    return codeOf(error) !== 'EBADF'
  }
}

/** Closes the descriptor, unless its number has become another file's. Never throws. */
export function closeIfOurs(descriptor: OwnDescriptor): void {
  try {
    if (isStillOurs(descriptor)) files.closeSync(descriptor.fd)
  } catch {
    // A network disk can fail here. The descriptor is free all the same.
  }
}

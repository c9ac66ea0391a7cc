// Opens the files that the command was given, and reads them as one log.
import { closeSync, openSync } from 'node:fs'
import { type Input, READ_BYTES, readChunks, statsOf } from './chunks.js'
import type { Flags } from './flags.js'
import { followChunks } from './follow.js'
import { itemsOf } from './input.js'
import { outliveFirstInterrupt } from './interrupt.js'
import { merge, type Source } from './merge.js'
import { createShortcut } from './read/shortcut.js'
import { openNamed, placesOf } from './rolled.js'
import { tailStart } from './tail-start.js'
import type { Progress } from './terminal.js'

/** Each of the merged inputs has a chunk in memory as items, so they share this many bytes. */
const MERGE_BYTES = 4 << 20
const SMALLEST_CHUNK = 4096
/** More files than this are opened anew for each chunk, since some systems allow a process no more than 256. */
const MAX_OPEN_FILES = 200

export const filesOf = ({ files }: Flags): string[] => (files.length > 0 ? files : ['-'])
export const nameOf = (file: string): string => (file === '-' ? 'stdin' : file)

function isPipe(file: string): boolean {
  const stats = statsOf(file)
  // Windows does not say that a pipe is one, so it is known by being nothing else.
  return stats !== undefined && !stats.isFile() && !stats.isCharacterDevice() && !stats.isDirectory()
}

/** The inputs in the order that decides within one millisecond: as they were named, but each rolled set oldest first. */
async function inputsOf(files: string[], follow = false): Promise<Input[]> {
  const chunkBytes = Math.min(READ_BYTES, Math.max(SMALLEST_CHUNK, Math.floor(MERGE_BYTES / files.length)))
  const staysOpen = follow || files.length <= MAX_OPEN_FILES
  const sets = new Map<string, { file: string; age: number }[]>()
  const places = await placesOf(files)
  places.forEach(({ newest, age }, at) => {
    const set = sets.get(newest) ?? []
    set.push({ file: files[at], age })
    sets.set(newest, set)
  })
  const inputs: Input[] = []
  for (const [newest, set] of sets) {
    set.sort((a, b) => b.age - a.age)
    // A rotator packs the oldest files, and they are read like any other.
    const rolling = set.filter(({ file }) => !file.endsWith('.gz'))
    const ages = rolling.map(({ age }) => age)
    const members = ages.length > 1 ? await openNamed(newest, ages, follow) : undefined
    const shared = { start: 0, chunkBytes, staysOpen: true }
    for (const { file, age } of members ? set.filter((each) => !rolling.includes(each)) : set) {
      // An older file that is named alone is followed like any other.
      inputs.push({ ...shared, file, fd: undefined, staysOpen, isOlder: age > 0 && set.length > 1 })
    }
    for (const { file, fd, isNewest } of members ?? []) inputs.push({ ...shared, file, fd, isOlder: !isNewest })
  }
  return inputs
}

/** Lets the input start where `--tail` finds enough. */
function skipToTail(input: Input, count: number, flags: Flags, isMerged: boolean): void {
  if (input.fd === undefined && (input.file === '-' || !statsOf(input.file)?.isFile())) return
  try {
    input.fd ??= openSync(input.file, 'r')
    input.start = tailStart(input.fd, count, flags, isMerged)
  } catch {
    // Reading it from its start will report why it cannot be read.
  }
  if (input.staysOpen || input.fd === undefined) return
  closeSync(input.fd)
  input.fd = undefined
}

/** The items of all files, merged by time. */
export async function* readFiles(flags: Flags, progress?: Progress): Source {
  const files = filesOf(flags)
  const isMerged = files.length > 1
  if (files.every(isPipe)) outliveFirstInterrupt()
  const inputs = await inputsOf(files, flags.follow)
  const sources = inputs.map((input) => {
    if (flags.tail !== undefined) skipToTail(input, flags.tail, flags, isMerged)
    const chunks = flags.follow ? followChunks(input) : readChunks(input, (bytes) => progress?.add(bytes))
    return itemsOf(nameOf(input.file), chunks, {
      shortcut: createShortcut(flags, isMerged),
      isComplete: !flags.follow && statsOf(input.file)?.isFile(),
      idlesAtPause: flags.follow && isPipe(input.file),
    })
  })
  yield* merge(sources)
}

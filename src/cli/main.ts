#!/usr/bin/env node
import { basename } from 'node:path'
import { readEnvironment } from '../node/variables.js'
import type { SocketAddress } from '../sink/outlets/socket.js'
import { causeOf } from '../sink/warn.js'
import { isProcessCommand, runProcessCommand } from './attach/command.js'
import { followChunks, IDLE, readChunks, statsOf } from './chunks.js'
import { type Flags, parseFlags } from './flags.js'
import { HELP } from './help.js'
import { writeHtml } from './html/write.js'
import { itemsOf } from './input.js'
import { outliveFirstInterrupt } from './interrupt.js'
import type { Item } from './item.js'
import { listen, type Receive } from './listen.js'
import { merge } from './merge.js'
import { createShortcut } from './read/shortcut.js'
import { createSelector } from './select.js'
import { Summary } from './summary/summary.js'
import { complain, emit, Progress, watchOutput } from './terminal.js'
import { View } from './view.js'

/** Set by the build. */
declare const VERSION: string

const EXIT_FAILURE = 1
const EXIT_BAD_OPTION = 2
/** For `--summary`, where stdout is no terminal. */
const DEFAULT_COLUMNS = 120

const inputsOf = ({ files }: Flags): string[] => (files.length > 0 ? files : ['-'])
const nameOf = (file: string): string => (file === '-' ? 'stdin' : file)

function isPipe(file: string): boolean {
  const stats = statsOf(file)
  // Windows does not say that a pipe is one, so it is known by being nothing else.
  return stats !== undefined && !stats.isFile() && !stats.isCharacterDevice() && !stats.isDirectory()
}

/** The selected items of all inputs. */
async function* readFiles(flags: Flags, progress?: Progress): AsyncGenerator<Item[]> {
  const files = inputsOf(flags)
  if (files.every(isPipe)) outliveFirstInterrupt()
  const sources = files.map((file) =>
    itemsOf(nameOf(file), flags.follow ? followChunks(file) : readChunks(file, (bytes) => progress?.add(bytes)), {
      shortcut: createShortcut(flags, files.length > 1),
      isComplete: !flags.follow && statsOf(file)?.isFile(),
    }),
  )
  const select = createSelector(flags)
  let hasLines = false
  let hasRecords = false
  for await (const items of merge(sources)) {
    hasLines = true
    hasRecords ||= items.some((item) => item.record)
    yield select(items)
  }
  if (hasLines && !hasRecords && (flags.filter || flags.where.length || flags.since || flags.until)) {
    complain('found no records to select from: write the log with DEBUG_TRANSPORT=ndjson')
  }
}

/** The same, for output that comes only at the end. */
async function* readFilesWithProgress(flags: Flags): AsyncGenerator<Item[]> {
  const progress = new Progress(inputsOf(flags).reduce((sum, file) => sum + (statsOf(file)?.size ?? 0), 0))
  try {
    yield* readFiles(flags, progress)
  } finally {
    progress.end()
  }
}

async function showFiles(flags: Flags): Promise<void> {
  const view = new View(flags)
  for await (const items of readFiles(flags)) {
    await view.show(items)
    // Following has no end to report at.
    if (flags.follow) view.reportLeftOut()
  }
  view.reportLeftOut()
}

async function showSummary(flags: Flags): Promise<void> {
  const summary = new Summary()
  for await (const items of readFilesWithProgress(flags)) for (const item of items) summary.add(item)
  await emit(summary.report(process.stdout.columns || DEFAULT_COLUMNS))
}

/** Makes the function that shows a connection's records as they come. */
function createReceiver(flags: Flags, namesSenders: boolean): Receive {
  const view = new View(flags, namesSenders)
  const select = createSelector(flags)
  return async (name, chunks) => {
    for await (const items of itemsOf(name, chunks, { isComplete: Array.isArray(chunks) })) {
      if (items !== IDLE) await view.show(select(items))
      view.reportLeftOut()
    }
  }
}

async function showSenders(flags: Flags, address: SocketAddress): Promise<void> {
  const show = createReceiver(flags, true)
  let dropped = 0
  const receive: Receive = async (name, chunks) => {
    await show(name, chunks)
    if (dropped) complain(`dropped ${dropped} datagrams: the output was too slow`)
    dropped = 0
  }
  try {
    complain(`listening on ${await listen(address, receive, () => dropped++)}`)
  } catch (error) {
    complain(`cannot listen: ${causeOf(error)}`)
    process.exit(EXIT_FAILURE)
  }
}

async function main(): Promise<unknown> {
  let flags: Flags
  try {
    flags = parseFlags(process.argv.slice(2))
  } catch (error) {
    // Node's own message goes on to explain `--`, which is rarely the cause.
    complain(`${causeOf(error).replace(/\. To specify.*/, '')} (see debugprint --help)`)
    process.exitCode = EXIT_BAD_OPTION
    return
  }
  if (flags.version) return emit(`${VERSION}\n`)
  if (flags.help) return emit(HELP)
  readEnvironment().problems.forEach(complain)
  if (isProcessCommand(flags)) return runProcessCommand(flags, createReceiver(flags, false))
  if (flags.listen) return showSenders(flags, flags.listen)
  if (flags.files.length === 0 && process.stdin.isTTY) return emit(HELP)
  if (flags.summary) return showSummary(flags)
  if (flags.format !== 'html') return showFiles(flags)
  const title = inputsOf(flags).map((file) => basename(nameOf(file)))
  return writeHtml(readFilesWithProgress(flags), title.join(', '))
}

watchOutput()
await main()

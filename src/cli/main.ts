#!/usr/bin/env node
import { basename } from 'node:path'
import { readEnvironment } from '../node/variables.js'
import type { SocketAddress } from '../sink/outlets/socket.js'
import { causeOf } from '../sink/warn.js'
import { isProcessCommand, runProcessCommand } from './attach/command.js'
import { IDLE, statsOf } from './chunks.js'
import { filesOf, nameOf, readFiles } from './files.js'
import { type Flags, parseFlags } from './flags.js'
import { HELP } from './help.js'
import { writeHtml } from './html/write.js'
import { itemsOf } from './input.js'
import type { Item } from './item.js'
import { listen, type Receive } from './listen.js'
import type { Source } from './merge.js'
import { Pipeline } from './pipeline.js'
import { Summary } from './summary/summary.js'
import { complain, emit, Progress, watchOutput } from './terminal.js'
import { View } from './view.js'

/** Set by the build. */
declare const VERSION: string

const EXIT_FAILURE = 1
const EXIT_BAD_OPTION = 2
/** For `--summary`, where stdout is no terminal. */
const DEFAULT_COLUMNS = 120

/** The selected items of all files, for output that comes only at the end. */
async function* readFilesWithProgress(flags: Flags): AsyncGenerator<Item[]> {
  const progress = new Progress(filesOf(flags).reduce((sum, file) => sum + (statsOf(file)?.size ?? 0), 0))
  try {
    yield* new Pipeline(flags).run(readFiles(flags, progress))
  } finally {
    progress.end()
  }
}

/** `isLive` says that the log has no end to report at. */
async function showLog(flags: Flags, source: Source, isLive = false): Promise<void> {
  const view = new View(flags)
  for await (const items of new Pipeline(flags).run(source)) {
    await view.show(items)
    if (isLive) view.reportLeftOut()
  }
  view.reportLeftOut()
}

async function showSummary(flags: Flags): Promise<void> {
  const summary = new Summary()
  for await (const items of readFilesWithProgress(flags)) for (const item of items) summary.add(item)
  await emit(summary.report(process.stdout.columns || DEFAULT_COLUMNS))
}

/** All senders share one selection and one view. */
async function showSenders(flags: Flags, address: SocketAddress): Promise<void> {
  const view = new View(flags, true)
  const pipeline = new Pipeline(flags)
  let dropped = 0
  const receive: Receive = async (name, chunks) => {
    for await (const items of itemsOf(name, chunks, { isComplete: Array.isArray(chunks) })) {
      if (items !== IDLE) await view.show(pipeline.add(items))
      view.reportLeftOut()
    }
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
  flags.notices.forEach(complain)
  if (isProcessCommand(flags)) {
    return runProcessCommand(flags, (name, chunks) => showLog(flags, itemsOf(name, chunks), true))
  }
  if (flags.listen) return showSenders(flags, flags.listen)
  if (flags.files.length === 0 && process.stdin.isTTY) return emit(HELP)
  if (flags.summary) return showSummary(flags)
  if (flags.format !== 'html') return showLog(flags, readFiles(flags), flags.follow)
  const title = filesOf(flags).map((file) => basename(nameOf(file)))
  return writeHtml(readFilesWithProgress(flags), title.join(', '))
}

watchOutput()
await main()

#!/usr/bin/env node
import { statSync } from 'node:fs'
import { readEnvironment } from '../node/variables.js'
import type { SocketAddress } from '../sink/outlets/socket.js'
import { causeOf } from '../sink/warn.js'
import { followChunks, IDLE, readChunks } from './chunks.js'
import { type Flags, parseFlags } from './flags.js'
import { HELP } from './help.js'
import { itemsOf } from './input.js'
import type { Item } from './item.js'
import { listen } from './listen.js'
import { merge } from './merge.js'
import { createSelector } from './select.js'
import { Summary } from './summary.js'
import { complain, emit, Progress, watchOutput } from './terminal.js'
import { View } from './view.js'

/** Set by the build. */
declare const VERSION: string

function sizeOf(file: string): number {
  try {
    return statSync(file).size
  } catch {
    return 0
  }
}

async function* readFiles(flags: Flags, progress?: Progress): AsyncGenerator<Item[]> {
  const selected = createSelector(flags)
  const sources = (flags.files.length ? flags.files : ['-']).map((file) =>
    itemsOf(
      file === '-' ? 'stdin' : file,
      flags.follow ? followChunks(file) : readChunks(file, (bytes) => progress?.add(bytes)),
    ),
  )
  let lines = false
  let records = false
  for await (const items of merge(sources)) {
    lines = true
    records ||= items.some((item) => item.record)
    yield items.filter(selected)
  }
  if (lines && !records && (flags.filter || flags.where.length || flags.since || flags.until)) {
    complain('found no records to select from: write the log with DEBUG_TRANSPORT=ndjson')
  }
}

function reportLeftOut(view: View): void {
  const count = view.leftOut
  if (count) complain(`left out ${count} ${count === 1 ? 'line that is not a record' : 'lines that are not records'}`)
  view.leftOut = 0
}

async function showFiles(flags: Flags): Promise<void> {
  const view = new View(flags.format, false)
  for await (const items of readFiles(flags)) {
    await emit(view.show(items))
    // Following has no end to report at.
    if (flags.follow) reportLeftOut(view)
  }
  reportLeftOut(view)
}

async function summarise(flags: Flags): Promise<void> {
  const summary = new Summary()
  const progress = new Progress(flags.files.reduce((sum, file) => sum + sizeOf(file), 0))
  for await (const items of readFiles(flags, progress)) for (const item of items) summary.add(item)
  progress.end()
  await emit(summary.report(process.stdout.columns || 120))
}

async function showSenders(flags: Flags, address: SocketAddress): Promise<void> {
  const view = new View(flags.format, true)
  const selected = createSelector(flags)
  let dropped = 0
  const receive: Parameters<typeof listen>[1] = async (name, chunks) => {
    for await (const items of itemsOf(name, chunks)) {
      if (items !== IDLE) await emit(view.show(items.filter(selected)))
      reportLeftOut(view)
    }
    if (dropped) complain(`dropped ${dropped} datagrams: the output was too slow`)
    dropped = 0
  }
  try {
    complain(`listening on ${await listen(address, receive, () => dropped++)}`)
  } catch (error) {
    complain(`cannot listen: ${causeOf(error)}`)
    process.exit(1)
  }
}

async function main(): Promise<unknown> {
  let flags: Flags
  try {
    flags = parseFlags(process.argv.slice(2))
  } catch (error) {
    complain(`${causeOf(error).replace(/\. To specify.*/, '')} (see debugprint --help)`)
    process.exitCode = 2
    return
  }
  if (flags.version) return emit(`${VERSION}\n`)
  if (flags.help || (flags.files.length === 0 && !flags.listen && process.stdin.isTTY)) return emit(HELP)
  readEnvironment().problems.forEach(complain)
  if (flags.listen) return showSenders(flags, flags.listen)
  return flags.summary ? summarise(flags) : showFiles(flags)
}

watchOutput()
await main()

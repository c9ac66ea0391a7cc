// `debugprint ps` and `debugprint attach`.
import { statSync } from 'node:fs'
import type { Address } from '../../node/attach/address.js'
import { allows, type Filter } from '../../record/patterns.js'
import { escapeControls } from '../../render/escape.js'
import { causeOf } from '../../sink/warn.js'
import { complain, emit } from '../terminal.js'
import { ask, namespacesOf } from './connection.js'
import { followCommand } from './follow.js'
import { formatStack } from './frames.js'
import { formatSpans } from './open-spans.js'
import { chooseProcess, findProcesses, formatProcesses, howToEnable } from './processes.js'
import { historyOf, remarkOn, watchProcess } from './watch.js'

/** The flags that these commands look at. The others belong to `Show`. */
export interface ProcessFlags {
  files: string[]
  filter?: Filter
  format?: string
  summary?: boolean
  listen?: object
  namespaces?: boolean
  stack?: boolean
  history?: boolean
  follow?: boolean
}

/** Selects from the NDJSON in `chunks` and prints it, as it comes. */
export type Show = (name: string, chunks: AsyncIterable<Buffer>) => Promise<void>

/** How long `--stack` waits for a native call to return. */
const STACK_TIMEOUT_MS = 6000
const MODES = ['namespaces', 'stack', 'history', 'follow'] as const
const MAX_PID = 2 ** 31 - 1

function isFile(name: string): boolean {
  try {
    return !statSync(name).isDirectory()
  } catch {
    // It is not there, or cannot be read either.
    return false
  }
}

/** Whether the arguments are meant for `ps` or `attach`. A file with one of those names is read like any other. */
export function isProcessCommand({ files: [first], namespaces, stack, history }: ProcessFlags): boolean {
  return Boolean(namespaces || stack || history) || ((first === 'ps' || first === 'attach') && !isFile(first))
}

/** What is wrong with the arguments, if anything. */
function mistakeIn({ files: [command, pid, ...more], ...flags }: ProcessFlags): string | undefined {
  const [mode, otherMode] = MODES.filter((name) => flags[name])
  if (mode && command !== 'attach') return `--${mode} can only go with attach`
  if (otherMode) return `--${mode} does not go with --${otherMode}`
  if (flags.summary || flags.listen || flags.format === 'html') {
    return `${command} does not go with --summary, --listen or --format html; save the records with --format ndjson first`
  }
  if (command === 'ps' && pid !== undefined) return 'ps takes no arguments'
  if (more.length > 0) return 'attach takes one pid'
  if (pid !== undefined && !(/^[1-9]\d*$/.test(pid) && Number(pid) <= MAX_PID)) {
    return `"${pid}" is not a pid; debugprint ps lists them`
  }
}

async function listProcesses(): Promise<void> {
  const found = await findProcesses()
  if (found.length === 0) complain(`no process is attachable: ${howToEnable()}`)
  else await emit(formatProcesses(found, Date.now(), process.stdout.columns))
}

async function listNamespaces(address: Address, filter: Filter | undefined): Promise<void> {
  const { names, capped } = await namespacesOf(address)
  const wanted = names.filter((name) => !filter || allows(filter, name)).sort()
  await emit(wanted.map((name) => `${escapeControls(name)}\n`).join(''))
  if (capped) complain(`only the first ${names.length} namespaces that the program made are listed`)
}

async function printStack(address: Address): Promise<void> {
  const { replies, close } = await ask(address, { ask: 'stack' })
  const timeout = AbortSignal.timeout(STACK_TIMEOUT_MS)
  timeout.addEventListener('abort', close)
  for await (const reply of replies) {
    if (reply.type === 'stack') return void (await emit(formatStack(address.pid, reply) + formatSpans(reply)))
    if (reply.type === 'noStack') await emit(formatSpans(reply))
    const remark = reply.type === 'records' ? undefined : remarkOn(reply, address.pid)
    if (reply.type === 'noStack' || reply.type === 'ended') throw new Error(remark)
    if (remark) complain(remark)
  }
  if (!timeout.aborted) throw new Error(`process ${address.pid} ended before it answered`)
  throw new Error(`got no stack from process ${address.pid}; debugprint attach waits for as long as it takes`)
}

async function attach(flags: ProcessFlags, show: Show): Promise<void> {
  const pid = Number(flags.files[1]) || undefined
  const watching = { filter: flags.filter, recordsOnly: flags.format === 'ndjson', follows: flags.follow === true }
  if (flags.follow) return show('the program', await followCommand(pid, watching))
  const address = await chooseProcess(pid)
  if (flags.namespaces) return listNamespaces(address, flags.filter)
  if (flags.stack) return printStack(address)
  const records = flags.history ? await historyOf(address) : (await watchProcess(address, watching)).records
  await show(`process ${address.pid}`, records)
}

/** Runs `ps` or `attach`, and sets the exit code: 2 for bad arguments, and 1 if the process cannot be reached. */
export async function runProcessCommand(flags: ProcessFlags, show: Show): Promise<void> {
  const mistake = mistakeIn(flags)
  if (mistake) {
    complain(`${mistake} (see debugprint --help)`)
    process.exitCode = 2
    return
  }
  try {
    await (flags.files[0] === 'ps' ? listProcesses() : attach(flags, show))
  } catch (error) {
    complain(causeOf(error))
    process.exitCode = 1
  }
}

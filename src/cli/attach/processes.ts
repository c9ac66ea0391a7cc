import { statSync } from 'node:fs'
import {
  type Address,
  checkFolder,
  folderPath,
  IS_WINDOWS,
  isNobodyThere,
  isRunning,
  listAddresses,
  MAX_SOCKET_PATH,
  removeEntry,
} from '../../node/attach/address.js'
import type { Description } from '../../node/attach/protocol.js'
import { codeOf } from '../../platform/descriptor.js'
import { humanize } from '../../render/duration.js'
import { escapeControls } from '../../render/escape.js'
import { ask } from './connection.js'
import { viewOf } from './proc.js'

export interface Attachable {
  address: Address
  /** Absent if the process gave no answer. */
  description?: Description
}

/** Nothing, if nobody listens at `address`. */
export async function describe(address: Address): Promise<Attachable[]> {
  try {
    const { description, close } = await ask(address, { ask: 'describe' })
    close()
    return [{ address, description }]
  } catch (error) {
    if (!isNobodyThere(error)) return [{ address }]
    // A running process may be just about to listen.
    if (!isRunning(address.pid)) removeEntry(address)
    return []
  }
}

/** The entries in `folder`, which need not exist. Throws if it is not safe. */
export function addressesIn(folder: string): Address[] {
  try {
    checkFolder(folder)
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return []
    throw error
  }
  return listAddresses(folder)
}

/** This user's attachable processes, or those with `pid`. Clears dead ones away. Throws if the folder is not safe. */
export async function findProcesses(pid?: number): Promise<Attachable[]> {
  const addresses = addressesIn(folderPath()).filter((address) => pid === undefined || address.pid === pid)
  const found = await Promise.all(addresses.map(describe))
  return found.flat().sort((a, b) => a.address.pid - b.address.pid)
}

/** The table that `ps` prints, cut to `width` if that is given. */
export function formatProcesses(processes: Attachable[], now: number, width?: number): string {
  const rows = processes.map(({ address, description }) => [
    `${address.pid}`,
    description ? humanize(Math.max(now - description.startedAt, 0)) : '?',
    description ? escapeControls(description.command) : '(gives no answer)',
  ])
  const table = [['PID', 'AGE', 'COMMAND'], ...rows]
  const pad = (cells: string[], column: number): string =>
    cells[column].padStart(Math.max(...table.map((row) => row[column].length)))
  const fit = (line: string): string => (width && line.length > width ? `${line.slice(0, width - 1)}…` : line)
  return table.map((cells) => `${fit(`${pad(cells, 0)}  ${pad(cells, 1)}  ${cells[2]}`)}\n`).join('')
}

/** What makes a process attachable. */
export function howToEnable(): string {
  const setting = IS_WINDOWS ? 'LOCALAPPDATA' : 'TMPDIR'
  return `a program must load debugprint with DEBUG_ATTACH=1, as this user and with this ${setting} (looked in ${folderPath()})`
}

function isOtherUsers(pid: number): boolean {
  try {
    process.kill(pid, 0)
    // The superuser may signal any process, but Linux also names the owner.
    const owner = statSync(`/proc/${pid}`, { throwIfNoEntry: false })?.uid
    return owner !== undefined && owner !== process.geteuid?.()
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** The address of a process that has another temp folder than we do. Throws an error that says why there is none. */
async function findElsewhere(pid: number): Promise<Address> {
  if (!isRunning(pid)) throw new Error(`there is no process ${pid}`)
  if (isOtherUsers(pid)) throw new Error(`process ${pid} belongs to another user, and only that user may attach`)
  const view = viewOf(pid)
  if (!view) throw new Error(`process ${pid} is not attachable: ${howToEnable()}`)
  for (const address of addressesIn(view.folder).filter((address) => address.pid === view.ownPid)) {
    if (Buffer.byteLength(address.socket) > MAX_SOCKET_PATH) {
      throw new Error(`${view.folder} is too long for a socket's path: give the program and the viewer the same TMPDIR`)
    }
    // `describe` would clear entries away by a pid that means another process here.
    const connection = await ask(address, { ask: 'describe' }).catch(() => undefined)
    connection?.close()
    if (connection) return { ...address, pid }
  }
  const reason = view.hasVariable
    ? `it has DEBUG_ATTACH, but no socket in ${view.folder}. It has not loaded debugprint (a watcher or npm only passes the variable on), or a notice on its stderr says why`
    : howToEnable()
  throw new Error(`process ${pid} is not attachable: ${reason}`)
}

/** The address of the process with `pid`, or of the only one. Throws an error that says why there is none. */
export async function chooseProcess(pid: number | undefined): Promise<Address> {
  const found = await findProcesses(pid)
  if (found.length === 0 && pid) return findElsewhere(pid)
  if (found.length === 0) throw new Error(`no process is attachable: ${howToEnable()}`)
  if (found.length === 1) return found[0].address
  if (pid) throw new Error(`${found.length} processes have the pid ${pid}: give each container a TMPDIR of its own`)
  process.stderr.write(formatProcesses(found, Date.now(), process.stderr.columns))
  throw new Error(`${found.length} processes are attachable: name one, as in debugprint attach ${found[0].address.pid}`)
}

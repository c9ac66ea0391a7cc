// Where attachable processes are found: each has one entry in a folder that belongs to its user.
import { builtin } from '../../platform/builtin.js'
import { codeOf } from '../../platform/descriptor.js'
import { variable } from '../../platform/environment.js'

export interface Address {
  pid: number
  /** The entry in the folder: the socket itself, or on Windows a file that holds the secret. */
  entry: string
  /** What to connect to. */
  socket: string
}

export const IS_WINDOWS = process.platform === 'win32'
export const OWNER_ONLY = { folder: 0o700, file: 0o600 }

const GROUP_AND_OTHERS = 0o077
// Node cuts a longer path short without a word, which could put the socket outside the folder.
export const MAX_SOCKET_PATH = process.platform === 'linux' ? 107 : 103
// The tag keeps processes apart that share a folder and a pid, as those in two containers can.
const ENTRY_NAME = /^(\d+)-[\da-z]+\.(?:sock|key)$/

/** `temp` is the temp folder of the process that is meant. */
export function folderPath(temp?: string): string {
  const { join, resolve } = builtin('path')
  if (!IS_WINDOWS) return resolve(temp ?? builtin('os').tmpdir(), `debugprint-${process.geteuid?.()}`)
  return join(variable('LOCALAPPDATA') ?? builtin('os').homedir(), 'debugprint')
}

/** Throws unless `folder` is a real folder that only this user can enter. */
export function checkFolder(folder: string): void {
  const stats = builtin('fs').lstatSync(folder)
  if (stats.isSymbolicLink()) throw new Error(`${folder} is a link, and must be a real folder`)
  if (!stats.isDirectory()) throw new Error(`${folder} is not a folder`)
  // Windows reports no owner or mode. There the folder has the rights of the user's profile.
  if (IS_WINDOWS) return
  if (stats.uid !== process.geteuid?.()) throw new Error(`${folder} belongs to another user (uid ${stats.uid})`)
  if (stats.mode & GROUP_AND_OTHERS) throw new Error(`${folder} is open to other users, and must have mode 700`)
}

function addressOf(folder: string, name: string): Address {
  const entry = builtin('path').join(folder, name)
  return { pid: Number.parseInt(name, 10), entry, socket: IS_WINDOWS ? `\\\\.\\pipe\\debugprint-${name}` : entry }
}

/** Makes the folder if need be, and returns a new address in it. Throws an error that names the cause and the cure. */
export function claimAddress(): Address {
  const folder = folderPath()
  const tag = (process.hrtime.bigint() % 36n ** 4n).toString(36)
  const address = addressOf(folder, `${process.pid}-${tag}.${IS_WINDOWS ? 'key' : 'sock'}`)
  try {
    if (!IS_WINDOWS && Buffer.byteLength(address.socket) > MAX_SOCKET_PATH) {
      throw new Error(`${folder} is too long for a socket's path, which has at most ${MAX_SOCKET_PATH} bytes`)
    }
    makeFolder(folder)
    checkFolder(folder)
  } catch (error) {
    const setting = IS_WINDOWS ? 'LOCALAPPDATA' : 'TMPDIR'
    throw new Error(`${(error as Error).message}. To use another folder, set ${setting} for the program and the viewer`)
  }
  return address
}

function makeFolder(folder: string): void {
  try {
    builtin('fs').mkdirSync(folder, OWNER_ONLY.folder)
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw new Error(`cannot make ${folder} (${codeOf(error) ?? error})`)
  }
}

export function removeEntry({ entry }: Address): void {
  try {
    builtin('fs').unlinkSync(entry)
  } catch {
    // It is gone already, or can no longer be reached. An entry that stays is ignored, as nothing answers there.
  }
}

export function listAddresses(folder: string): Address[] {
  const names = builtin('fs').readdirSync(folder)
  return names.flatMap((name) => (ENTRY_NAME.test(name) ? addressOf(folder, name) : []))
}

/** Whether a process with this pid exists. Signal 0 only asks: nothing is sent. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}

/** Whether a failure to connect means that nothing listens there. */
export function isNobodyThere(error: unknown): boolean {
  return codeOf(error) === 'ECONNREFUSED' || codeOf(error) === 'ENOENT'
}

/** Removes the entries that killed processes have left. One from another container has no pid here, but it answers. */
export function clearDeadEntries(addresses: Address[]): void {
  for (const address of addresses) {
    // In a container, each restart may get the same pid.
    if (address.pid !== process.pid && isRunning(address.pid)) continue
    const probe = builtin('net').connect(address.socket, () => probe.destroy())
    probe.on('error', (error) => isNobodyThere(error) && removeEntry(address))
  }
}

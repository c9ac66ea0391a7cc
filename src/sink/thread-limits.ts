// A thread that hits a limit of the process does not always fail by itself. V8 aborts the whole program when it gets no
// address space, and libuv does when it gets no threads for its pool. So the limits are checked first.
import { codeOf } from '../platform/descriptor.js'
import { isDeno } from '../platform/environment.js'
import { files } from '../platform/files.js'

const KIB = 1024
const MIB = 1024 * KIB

/** What must be left below each limit. */
export interface Headroom {
  addressSpace: number
  data: number
  threads: number
  descriptors: number
}

/** What a thread takes, measured on Node 20 and 26, and a margin. */
export const NEEDED: Headroom = { addressSpace: 512 * MIB, data: 192 * MIB, threads: 6, descriptors: 8 }
/** A thread that only makes logging faster must not take what the program may want later. */
export const PLENTY: Headroom = { addressSpace: 4096 * MIB, data: 1024 * MIB, threads: 32, descriptors: 32 }

/** The files under /proc and /sys. One that cannot be read is empty. */
export interface Accounts {
  read(path: string): string
  list(folder: string): string[]
}

function listIfPossible(folder: string): string[] {
  try {
    return files.readdirSync(folder)
  } catch {
    // The permission model hides it.
    return []
  }
}

function readIfPossible(path: string): string {
  try {
    return files.readFileSync(path, 'utf8')
  } catch {
    // The system has no such limit, or the permission model hides it.
    return ''
  }
}

/** The number behind `label`. It is NaN, which fails every comparison, for "unlimited" and for a missing label. */
function numberAfter(label: string, text: string): number {
  const at = text.indexOf(label)
  return at < 0 ? Number.NaN : Number.parseInt(text.slice(at + label.length), 10)
}

/** Whether the user has more than `most` threads. `ulimit -u` counts those of all their processes. */
function userHasMoreThreads(most: number, ownStatus: string, { read, list }: Accounts): boolean {
  // Reading every process's status takes milliseconds, and nearly always the whole system has fewer threads than that.
  if (Number.isNaN(most) || numberAfter('/', read('/proc/loadavg')) <= most) return false
  const user = numberAfter('Uid:', ownStatus)
  const isMachinesRoot = user === 0 && /^\s*0\s+0\s/.test(read('/proc/self/uid_map'))
  // The limit does not hold for root, except for one that is only root within a container.
  if (isMachinesRoot) return false
  let threads = 0
  for (const pid of list('/proc')) {
    const status = /^\d+$/.test(pid) ? read(`/proc/${pid}/status`) : ''
    if (numberAfter('Uid:', status) === user) threads += numberAfter('Threads:', status)
  }
  return Math.max(threads, numberAfter('Threads:', ownStatus)) > most
}

/** The limit that leaves too little room, by Linux's own accounts. */
export function tightLimit(
  wanted: Headroom,
  accounts: Accounts = { read: readIfPossible, list: listIfPossible },
): string | undefined {
  const { read } = accounts
  const limits = read('/proc/self/limits')
  const status = read('/proc/self/status')
  const left = (limit: string, used: string, unit: number): number =>
    numberAfter(limit, limits) - numberAfter(used, status) * unit
  if (left('Max address space', 'VmSize:', KIB) < wanted.addressSpace) return 'address space (ulimit -v)'
  if (left('Max data size', 'VmData:', KIB) < wanted.data) return 'memory (ulimit -d)'
  if (userHasMoreThreads(numberAfter('Max processes', limits) - wanted.threads, status, accounts))
    return 'threads (ulimit -u)'
  const mostTasks = Number.parseInt(read('/sys/fs/cgroup/pids.max'), 10)
  if (mostTasks && mostTasks - Number(read('/sys/fs/cgroup/pids.current')) < wanted.threads) return 'threads (pids.max)'
}

/** Finds out by trying, which works on every system that has such a limit. */
function canOpen(count: number): boolean {
  const opened: number[] = []
  try {
    while (opened.length < count) opened.push(files.openSync('/dev/null', 'r'))
    return true
  } catch (error) {
    return codeOf(error) !== 'EMFILE' && codeOf(error) !== 'ENFILE'
  } finally {
    for (const fd of opened) files.closeSync(fd)
  }
}

/** Throws an error that names the limit, unless the process has the `wanted` room. */
export function checkHeadroom(wanted: Headroom): void {
  // Deno would ask the user's permission for each of these files.
  if (process.platform === 'win32' || isDeno()) return
  const limit = canOpen(wanted.descriptors) ? tightLimit(wanted) : 'open files (ulimit -n)'
  if (limit) throw new Error(`the process is too near its limit on ${limit}`)
}

// Finds the socket folder of a process that has another TMPDIR, or a private /tmp, as under systemd or in a container.
import { readFileSync, statSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { folderPath } from '../../node/attach/address.js'
import { flag } from '../../platform/environment.js'

export interface ProcessView {
  /** Its socket folder, by a path that is valid here. */
  folder: string
  /** The pid that it has in its own eyes. */
  ownPid: number
  /** Whether it was started with `DEBUG_ATTACH`. */
  hasVariable: boolean
}

/** Whether this path only leads to its folder for as long as a process lives. */
export function isPrivate(path: string): boolean {
  return /^\/proc\/\d+\//.test(path)
}

function identityOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false })
  return stats && `${stats.dev}:${stats.ino}`
}

/** Undefined where there is no /proc, or where it does not let us look. */
export function viewOf(pid: number): ProcessView | undefined {
  try {
    const environment = readFileSync(`/proc/${pid}/environ`, 'utf8').split('\0')
    const variable = (name: string): string | undefined =>
      environment.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1)
    // The same order as in `os.tmpdir`.
    const temp = variable('TMPDIR') || variable('TMP') || variable('TEMP') || '/tmp'
    const throughProc = `/proc/${pid}/${isAbsolute(temp) ? 'root' : 'cwd/'}${temp}`
    const innermostPid = /^NSpid:.*\s(\d+)$/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]
    return {
      folder: folderPath(identityOf(throughProc) === identityOf(temp) ? temp : throughProc),
      ownPid: Number(innermostPid ?? pid),
      hasVariable: flag(variable('DEBUG_ATTACH') ?? '') === true,
    }
  } catch {
    return undefined
  }
}

// `attach --follow`: goes from one process to the next that runs the same command.
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Address, folderPath } from '../../node/attach/address.js'
import { causeOf } from '../../sink/warn.js'
import { complain } from '../terminal.js'
import { isPrivate } from './proc.js'
import { addressesIn, chooseProcess, describe, findProcesses, howToEnable } from './processes.js'
import { type Watching, watchProcess } from './watch.js'

/** Short, since a program without a history loses what it logs before the viewer is there. */
const POLL_MS = 25

/** Waits for a process of `command` whose entry is not among those `passed`, and adds it to them. */
async function nextProcess(folder: string, passed: Set<string>, command?: string): Promise<Address> {
  for (;;) {
    for (const address of addressesIn(folder).filter(({ entry }) => !passed.has(entry))) {
      const [found] = await describe(address)
      // It does not listen yet.
      if (!found) continue
      passed.add(address.entry)
      if (found.description && (command ?? found.description.command) === found.description.command) return address
    }
    await sleep(POLL_MS)
  }
}

/** The records of the process with `pid`, or of the only or first one, and of all that come after it. Never ends. */
export async function followCommand(pid: number | undefined, watching: Watching): Promise<AsyncGenerator<Buffer>> {
  const mustWait = pid === undefined && (await findProcesses()).length === 0
  if (mustWait) complain(`waiting for a process: ${howToEnable()}`)
  const first = mustWait ? await nextProcess(folderPath(), new Set()) : await chooseProcess(pid)
  const folder = dirname(first.entry)
  if (isPrivate(folder)) {
    throw new Error(
      `cannot follow process ${first.pid} in its private temp folder: give it and the viewer the same TMPDIR`,
    )
  }
  // Those that run beside it, such as the other workers of a cluster, are not its successors.
  const passed = new Set(addressesIn(folder).map(({ entry }) => entry))
  const { description, records } = await watchProcess(first, watching, mustWait)

  return (async function* () {
    yield* records
    for (;;) {
      complain(`waiting for the next process of ${description.command}`)
      const address = await nextProcess(folder, passed, description.command)
      try {
        yield* (await watchProcess(address, watching, true)).records
      } catch (error) {
        complain(`missed process ${address.pid}: ${causeOf(error)}`)
      }
    }
  })()
}

import { expect, test } from 'vitest'
import { NEEDED, PLENTY, tightLimit } from '../../../src/sink/thread-limits.js'

const GIB = 2 ** 30

function system({ space = 'unlimited', data = 'unlimited', processes = 'unlimited', tasks = 'max' }) {
  const texts: Record<string, string> = {
    '/proc/self/limits': `Max data size   ${data}  unlimited  bytes\nMax processes  ${processes}  9999  processes\nMax address space  ${space}  unlimited  bytes\n`,
    '/proc/self/status': 'VmSize:\t 1048576 kB\nVmData:\t  65536 kB\nThreads:\t7\n',
    '/sys/fs/cgroup/pids.max': `${tasks}\n`,
    '/sys/fs/cgroup/pids.current': '40\n',
  }
  return (path: string): string => texts[path]
}

test.each([
  [{}, undefined, undefined],
  [{ space: `${1.2 * GIB}` }, 'address space (ulimit -v)', 'address space (ulimit -v)'],
  [{ space: `${2 * GIB}` }, undefined, 'address space (ulimit -v)'],
  [{ space: `${8 * GIB}` }, undefined, undefined],
  [{ data: `${GIB / 8}` }, 'memory (ulimit -d)', 'memory (ulimit -d)'],
  [{ processes: '10' }, 'threads (ulimit -u)', 'threads (ulimit -u)'],
  [{ tasks: '50' }, undefined, 'threads (pids.max)'],
])('with the limits %o, a needed thread meets %s, and an optional one %s', (limits, needed, optional) => {
  expect([tightLimit(NEEDED, system(limits)), tightLimit(PLENTY, system(limits))]).toEqual([needed, optional])
})

test('a system that tells nothing has no limits', () => {
  expect(tightLimit(PLENTY, () => '')).toBeUndefined()
})

import { expect, test } from 'vitest'
import { NEEDED, PLENTY, tightLimit } from '../../../src/sink/thread-limits.js'

const GIB = 2 ** 30

function system({ space = 'unlimited', data = 'unlimited', processes = 'unlimited', tasks = 'max', user = 1000 }) {
  const texts: Record<string, string> = {
    '/proc/self/limits': `Max data size   ${data}  unlimited  bytes\nMax processes  ${processes}  9999  processes\nMax address space  ${space}  unlimited  bytes\n`,
    '/proc/self/status': `Uid:\t${user}\t${user}\nVmSize:\t 1048576 kB\nVmData:\t  65536 kB\nThreads:\t7\n`,
    '/proc/self/uid_map': '         0          0 4294967295\n',
    '/proc/loadavg': '0.56 0.44 0.24 2/557 11187\n',
    '/proc/1/status': 'Uid:\t0\t0\nThreads:\t500\n',
    '/proc/2/status': `Uid:\t${user}\t${user}\nThreads:\t7\n`,
    '/proc/3/status': 'Uid:\t1000\t1000\nThreads:\t50\n',
    '/sys/fs/cgroup/pids.max': `${tasks}\n`,
    '/sys/fs/cgroup/pids.current': '40\n',
  }
  return { read: (path: string): string => texts[path] ?? '', list: () => ['1', '2', '3', '4', 'self'] }
}

test.each([
  [{}, undefined, undefined],
  [{ space: `${1.2 * GIB}` }, 'address space (ulimit -v)', 'address space (ulimit -v)'],
  [{ space: `${2 * GIB}` }, undefined, 'address space (ulimit -v)'],
  [{ space: `${8 * GIB}` }, undefined, undefined],
  [{ data: `${GIB / 8}` }, 'memory (ulimit -d)', 'memory (ulimit -d)'],
  [{ processes: '10' }, 'threads (ulimit -u)', 'threads (ulimit -u)'],
  [{ processes: '60' }, 'threads (ulimit -u)', 'threads (ulimit -u)'],
  [{ processes: '70' }, undefined, 'threads (ulimit -u)'],
  [{ processes: '100' }, undefined, undefined],
  [{ processes: '100', user: 0 }, undefined, undefined],
  [{ tasks: '50' }, undefined, 'threads (pids.max)'],
])('with the limits %o, a needed thread meets %s, and an optional one %s', (limits, needed, optional) => {
  expect([tightLimit(NEEDED, system(limits)), tightLimit(PLENTY, system(limits))]).toEqual([needed, optional])
})

test('a system that tells nothing has no limits', () => {
  expect(tightLimit(PLENTY, { read: () => '', list: () => [] })).toBeUndefined()
})

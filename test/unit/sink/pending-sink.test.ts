import { afterEach, expect, test, vi } from 'vitest'
import { PendingSink } from '../../../src/sink/pending-sink.js'
import type { Sink } from '../../../src/sink/sink.js'
import { line, policyWith, systemError } from './parts.js'

const sinks: Sink[] = []

afterEach(() => {
  for (const sink of sinks.splice(0)) sink.close()
  vi.restoreAllMocks()
})

/** A file that cannot be opened until `canOpen` is set. */
function pendingFile() {
  const file = { canOpen: false, attempts: 0, written: '' }
  const write: Sink['write'] = ({ bytes }) => {
    file.written += bytes
  }
  sinks.push(
    new PendingSink(() => {
      file.attempts++
      if (!file.canOpen) throw systemError('EMFILE')
      return { write, close() {} } as Sink
    }),
  )
  return file
}

/** Gives a record to every sink, and returns what they show on stderr. */
function log(text: string): string[] {
  const shown: string[] = []
  for (const sink of sinks) sink.write(line(text), 0, policyWith({ fallback: (record) => shown.push(record) }))
  return shown
}

test('stderr gets each record once, for as long as any file is not open', () => {
  const [first, second] = [pendingFile(), pendingFile()]
  expect(log('a')).toEqual(['a'])
  first.canOpen = true
  expect(log('b')).toEqual(['b'])
  second.canOpen = true
  expect([log('c'), first.written, second.written]).toEqual([[], 'b\nc\n', 'c\n'])
})

test('opening is tried ever less often, but at least once a second', () => {
  const uptime = vi.spyOn(process, 'uptime').mockReturnValue(1)
  const file = pendingFile()
  for (let n = 0; n < 100; n++) log('early')
  expect(file.attempts).toBeLessThan(20)
  file.canOpen = true
  uptime.mockReturnValue(2)
  log('late')
  expect(file.written).toBe('late\n')
})

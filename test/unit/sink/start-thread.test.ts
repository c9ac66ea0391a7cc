import threads, { type WorkerOptions } from 'node:worker_threads'
import { afterEach, expect, test, vi } from 'vitest'
import { startThread } from '../../../src/sink/start-thread.js'

class RecordingWorker {
  constructor(
    _source: string,
    readonly options: WorkerOptions,
  ) {}
  on = vi.fn()
  unref = vi.fn()
}

function start(): RecordingWorker {
  vi.spyOn(threads, 'Worker').mockImplementation(RecordingWorker as never)
  return startThread('', {}, () => {}) as never
}

afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
})

test('a thread does not keep the process alive', () => {
  expect(start().unref).toHaveBeenCalled()
})

test('it has the variables, but for those that would run preloads or transports again', () => {
  for (const name of ['NODE_OPTIONS', 'DEBUG_TRANSPORT', 'DEBUG_REDACT']) vi.stubEnv(name, 'x')
  const { NODE_OPTIONS, DEBUG_TRANSPORT, DEBUG_REDACT } = start().options.env as NodeJS.ProcessEnv
  expect([NODE_OPTIONS, DEBUG_TRANSPORT, DEBUG_REDACT]).toEqual([undefined, undefined, 'x'])
})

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
  Reflect.deleteProperty(process, 'permission')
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

test('it is allowed no path that the program is not allowed now', () => {
  Reflect.set(process, 'permission', { has: (_scope: string, path?: string) => path === '/logs' })
  vi.stubEnv('NODE_OPTIONS', '--permission --allow-fs-write=/logs --allow-fs-write=relative')
  expect(start().options.execArgv).toEqual(['--permission', '--allow-fs-write=/logs', '--no-warnings'])
})

test('it does not start under permissions whose flags cannot be found', () => {
  Reflect.set(process, 'permission', { has: () => true })
  expect(start).toThrow('its permissions must be given as flags')
})

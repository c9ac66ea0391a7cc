import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { files } from '../../../../src/platform/files.js'
import { LogFile } from '../../../../src/sink/outlets/file.js'
import { systemError } from '../parts.js'

let folder: string
let path: string
let file: LogFile
let seconds: number

const write = (text: string) => file.write(Buffer.from(text), text.length)
const read = (name = 'log') => fs.readFileSync(join(folder, name), 'utf8')
const failWith = (code: string) => () => {
  throw systemError(code)
}

beforeEach(() => {
  seconds = 1
  vi.spyOn(process, 'uptime').mockImplementation(() => seconds)
  folder = fs.mkdtempSync(join(tmpdir(), 'debugprint-'))
  path = join(folder, 'log')
  file = new LogFile(path)
  write('a\n')
})

afterEach(() => {
  vi.restoreAllMocks()
  file.close()
  fs.rmSync(folder, { recursive: true })
})

function replaceFile(): void {
  fs.renameSync(path, join(folder, 'old'))
  fs.writeFileSync(path, '')
}

test('a removal is noticed by the very next write', () => {
  fs.rmSync(path)
  write('b\n')
  expect(read()).toBe('b\n')
})

test('a new file of the same name is noticed after the shortest pause', () => {
  replaceFile()
  seconds += 30e-6
  write('b\n')
  expect([read('old'), read()]).toEqual(['a\n', 'b\n'])
})

test('and within a millisecond without any pause', () => {
  replaceFile()
  for (let n = 0; n < 101; n++, seconds += 10e-6) write('b\n')
  write('c\n')
  expect(read()).toMatch(/c\n$/)
})

test('a folder that exists is not made, which on Windows would fail for the root of a drive', () => {
  vi.spyOn(files, 'mkdirSync').mockImplementation(failWith('EPERM'))
  new LogFile(join(folder, 'other')).close()
  expect(read('other')).toBe('')
})

test('a removed file that cannot be made again is a failure, until it can', () => {
  fs.rmSync(path)
  const open = vi.spyOn(files, 'openSync').mockImplementation(failWith('EACCES'))
  expect(() => write('b\n')).toThrow('EACCES')
  open.mockRestore()
  write('c\n')
  expect(read()).toBe('c\n')
})

test('a check that keeps failing is tried ever less often, and loses nothing', () => {
  const stat = vi.spyOn(files, 'statSync').mockImplementation(failWith('EIO'))
  for (let n = 0; n < 200; n++, seconds += 1e-3) write('b\n')
  expect(read()).toBe(`a\n${'b\n'.repeat(200)}`)
  expect(stat.mock.calls.length).toBeLessThan(20)
})

test('after a write that failed half way, the next starts on a fresh line', () => {
  vi.spyOn(files, 'writeSync')
    .mockImplementationOnce((fd) => fs.writeSync(fd, 'b'))
    .mockImplementationOnce(failWith('ENOSPC'))
  expect(() => write('bbb\n')).toThrow('ENOSPC')
  write('c\n')
  expect(read()).toBe('a\nb\nc\n')
})

test.each([
  ['EBADF', 'leaves it to the program', false],
  ['ESTALE', 'closes it', true],
])('when the descriptor fails with %s, it opens another and %s', (code, _, isClosed) => {
  const writes = vi.spyOn(files, 'writeSync').mockImplementationOnce(failWith(code))
  const open = vi.spyOn(files, 'openSync')
  const close = vi.spyOn(files, 'closeSync')
  write('b\n')
  const [[failed], [used]] = writes.mock.calls
  expect([read(), open.mock.results[0].value, close.mock.calls[0][0] === failed]).toEqual(['a\nb\n', used, isClosed])
})

test('a rotation loses nothing although closing the old file fails', () => {
  replaceFile()
  seconds++
  vi.spyOn(files, 'closeSync').mockImplementationOnce(failWith('EIO'))
  write('b\n')
  expect([read('old'), read()]).toEqual(['a\n', 'b\n'])
})

test('a file that an earlier process left within a line goes on below it', () => {
  fs.appendFileSync(path, 'cut')
  fs.utimesSync(path, 0, 0)
  file.close()
  file = new LogFile(path)
  write('b\n')
  expect(read()).toBe('a\ncut\nb\n')
})

test('file ids that differ only beyond 2^53 tell a rotation', () => {
  let id = 2n ** 62n
  const stats = (_: unknown, options?: { bigint?: boolean }) => ({ ino: options?.bigint ? id : Number(id) })
  vi.spyOn(files, 'fstatSync').mockImplementation(stats as never)
  vi.spyOn(files, 'statSync').mockImplementation(stats as never)
  file.close()
  file = new LogFile(path)
  replaceFile()
  id++
  seconds++
  write('b\n')
  expect([read('old'), read()]).toEqual(['a\n', 'b\n'])
})

import { expect, test } from 'vitest'
import { BURST, Budget, countAsWriting, OVERDRAFT, OVERDRAFT_MS } from '../../../src/sink/budget.js'

/** A budget on a clock of the test's own. */
class Program {
  private readonly budget = new Budget(OVERDRAFT)
  now = 0

  /** Logs `count` records, `gapMs` apart, of which each that is written through takes `writeMs`. Counts those. */
  log(count: number, gapMs = 0, writeMs = 0): number {
    let written = 0
    for (let n = 0; n < count; n++) {
      this.now += gapMs
      if (!this.budget.spend(this.now)) continue
      written++
      this.now += writeMs
      this.budget.charge(writeMs)
    }
    return written
  }
}

function afterFlood(): Program {
  const program = new Program()
  program.log(BURST + OVERDRAFT + 1)
  return program
}

test('the first flood is written through for a burst and the overdraft, and later ones for a burst', () => {
  const program = new Program()
  expect(program.log(10_000)).toBe(BURST + OVERDRAFT)
  program.now += 60_000
  expect(program.log(10_000)).toBe(BURST)
})

test('a quiet program is written through for ever, and keeps its overdraft however slow its disk is', () => {
  const program = new Program()
  expect([program.log(5000, 1, 8), program.log(10_000) > OVERDRAFT]).toEqual([5000, true])
})

test('a flood lasts while a record comes each millisecond, and a pause ends it', () => {
  const program = afterFlood()
  expect([program.log(100, 1), program.log(1, 2)]).toEqual([0, 1])
})

test('a flood leaves no debt', () => {
  const program = afterFlood()
  program.log(5000)
  program.now += 11
  expect(program.log(100)).toBe(10)
})

test('time spent writing earns nothing, and shortens the overdraft', () => {
  expect(new Program().log(10_000, 0, 1)).toBe(BURST + OVERDRAFT_MS)
})

test('nor does time that another sink spends writing', () => {
  const program = afterFlood()
  program.now += 500
  countAsWriting(500)
  expect(program.log(100)).toBe(0)
})

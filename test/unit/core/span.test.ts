import { expect, test } from 'vitest'
import { durationText } from '../../../src/core/span.js'

test.each([
  [0, '0.00ms'],
  [0.034, '0.03ms'],
  [0.5, '0.50ms'],
  [0.999, '1.00ms'],
  [12.44, '12.4ms'],
  [999.99, '1000.0ms'],
  [1049, '1.05s'],
  [3_600_000, '3600.00s'],
])('a duration of %d ms reads %s', (ms, text) => expect(durationText(ms)).toBe(text))

import { afterEach, expect, test, vi } from 'vitest'
import { hasBrowserConsole } from '../../../src/browser/globals.js'

afterEach(() => vi.unstubAllGlobals())

test.each([
  ['Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0', true],
  ['Mozilla/5.0 (iPhone) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148', true],
  ['Mozilla/5.0 (linux) AppleWebKit/537.36 (KHTML, like Gecko) jsdom/26.1.0', false],
  ['Mozilla/5.0 (X11; Linux x64) AppleWebKit/537.36 (KHTML, like Gecko) HappyDOM/15.0.0', false],
  ['Cloudflare-Workers', false],
  ['Node.js/22', false],
  [undefined, false],
])("with the user agent %s, whether the console is a browser's is %s", (userAgent, expected) => {
  vi.stubGlobal('navigator', { userAgent })
  expect(hasBrowserConsole()).toBe(expected)
})

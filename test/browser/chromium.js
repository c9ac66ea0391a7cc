import { execFileSync } from 'node:child_process'
import { chromium } from 'playwright-core'

/** Starts the Chromium that CHROMIUM names, or the one on the PATH, without its own use of the network. */
export function launchChromium(...moreArgs) {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim()
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    ...moreArgs,
  ]
  return chromium.launch({ executablePath, args })
}

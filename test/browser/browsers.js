// The browsers that the page's tests run in.
import { execFileSync } from 'node:child_process'
import { firefox } from 'playwright-core'
import { launchChromium } from './chromium.js'

/** Playwright's own profile already switches off updates, health reports and safe browsing. */
const WITHOUT_OWN_NETWORK = {
  'app.normandy.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.topsites.contile.enabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  // The tests use files and 127.0.0.1, so whatever is left cannot look up a host.
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.server': '',
  'toolkit.telemetry.unified': false,
}

/** Starts the Firefox that FIREFOX names, or Debian's on the PATH. It is a stock build, driven over WebDriver BiDi. */
function launchFirefox(colorScheme) {
  return firefox.launch({
    channel: 'moz-firefox',
    executablePath: process.env.FIREFOX ?? execFileSync('which', ['firefox-esr'], { encoding: 'utf8' }).trim(),
    // BiDi cannot set the theme of a page yet, so it is set for the whole browser.
    firefoxUserPrefs: { ...WITHOUT_OWN_NETWORK, 'ui.systemUsesDarkTheme': Number(colorScheme === 'dark') },
    // A release build ignores `services.settings.server` without this.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
  })
}

export const BROWSERS = { Chromium: () => launchChromium(), Firefox: launchFirefox }

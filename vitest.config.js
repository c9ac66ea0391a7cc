import { defineConfig } from 'vitest/config'
import { BINARIES } from './test/runtimes/binaries.js'

const INSTALL = 'test/support/install.js'
const WITH_RUNTIMES = ['test/runtimes/binaries.js', INSTALL]
const GUARANTEES = ['stream-destinations', 'file-destinations', 'socket-destinations', 'transport-modules']

/** Tests that run on the packed package. */
const packed = (name, files = `${name}/*`, more = {}) => ({
  test: {
    name,
    include: [`test/${files}.test.js`],
    globalSetup: INSTALL,
    testTimeout: 40_000,
    hookTimeout: 600_000,
    // The built files run as they are, as they do for a user.
    server: { deps: { external: [/\/dist\//] } },
    ...more,
  },
})

/** The tests behind docs/guarantees.md, with their programs on another runtime. */
const guaranteesOn = (name, ...more) =>
  packed(name, `e2e/{${[...GUARANTEES, ...more]}}`, {
    globalSetup: WITH_RUNTIMES,
    provide: { runtime: BINARIES[name] },
  })

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], isolate: false, testTimeout: 40_000 } },
      packed('e2e'),
      packed('browser'),
      packed('collectors'),
      packed('libraries'),
      packed('services', 'services/*', { globalSetup: ['test/services/install.js', INSTALL], testTimeout: 120_000 }),
      packed('toolchains', 'toolchains/*', {
        globalSetup: ['test/toolchains/install-tools.js', INSTALL],
        testTimeout: 180_000,
      }),
      packed('windows', 'windows/*', { globalSetup: ['test/windows/install-wine.js', INSTALL], testTimeout: 120_000 }),
      packed('runtimes', 'runtimes/*', { globalSetup: WITH_RUNTIMES }),
      guaranteesOn('bun'),
      guaranteesOn('node26', 'hard-destinations', 'spans'),
    ],
  },
})

import { defineConfig } from 'vitest/config'
import { BINARIES } from './test/runtimes/binaries.js'

const INSTALL = 'test/support/install.js'
const WITH_RUNTIMES = ['test/runtimes/binaries.js', INSTALL]

const project = (name, files, more) => ({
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
const guaranteesOn = (name) =>
  project(name, '{sink,files,sockets,modules}', { globalSetup: WITH_RUNTIMES, provide: { runtime: BINARIES[name] } })

export default defineConfig({
  test: {
    projects: [
      project('main', '*'),
      project('browser', 'browser/*'),
      project('collectors', 'collectors/*'),
      project('runtimes', 'runtimes/*', { globalSetup: WITH_RUNTIMES }),
      guaranteesOn('bun'),
      guaranteesOn('node26'),
    ],
  },
})

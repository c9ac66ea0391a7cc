import { defineConfig } from 'vitest/config'

const project = (name, folder) => ({
  test: {
    name,
    include: [`${folder}/*.test.js`],
    globalSetup: 'test/support/install.js',
    testTimeout: 40_000,
    hookTimeout: 600_000,
    // The built files run as they are, as they do for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
})

export default defineConfig({
  test: {
    projects: [
      project('main', 'test'),
      project('browser', 'test/browser'),
      project('collectors', 'test/collectors'),
      project('runtimes', 'test/runtimes'),
    ],
  },
})

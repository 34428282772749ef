import fs from 'node:fs'
import { defineConfig } from 'vitest/config'

const WORKFLOW_PARSER = '@actions/workflow-parser'
/** In process, against src/, with no bundle, outside server or JDK. The long runs in seeded/ would add half to its time. */
const QUICK = ['__tests__/unit/**/*.test.js']

const project = (own) => ({
  plugins: [
    {
      // Its source maps name files that are not published, which draws a warning for each.
      name: 'drop-broken-source-maps',
      load: (id) =>
        id.includes(WORKFLOW_PARSER) && id.endsWith('.js')
          ? fs.readFileSync(id, 'utf8').replace(/^\/\/# sourceMappingURL=.*/m, '')
          : undefined,
    },
  ],
  test: {
    ...own,
    setupFiles: ['__tests__/support/set-up.js'],
    // Tests start processes and servers; the limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 180_000,
    maxConcurrency: 4,
    server: {
      deps: {
        // The parser's published files load only through a bundler; dist/ must load as users load it.
        inline: [WORKFLOW_PARSER],
        external: [/\/dist\/(library\.mjs|bundle\/)/],
      },
    },
  },
})

export default defineConfig({
  test: {
    projects: [
      project({ name: 'quick', include: QUICK }),
      project({
        name: 'full',
        include: ['__tests__/**/*.test.js'],
        exclude: QUICK,
        globalSetup: '__tests__/support/current-dist.js',
      }),
    ],
    // The default leaves a core free, which on two cores runs one file at a time.
    maxWorkers: '100%',
    slowTestThreshold: 10_000,
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'html', 'lcovonly'] },
  },
})

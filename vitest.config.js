import fs from 'node:fs'
import { defineConfig } from 'vitest/config'

const WORKFLOW_PARSER = '@actions/workflow-parser'
/** In process, against src/, with no bundle, outside server or JDK. */
const QUICK = ['__tests__/unit/**/*.test.js']

export default defineConfig({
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
    projects: [
      { extends: true, test: { name: 'quick', include: QUICK } },
      {
        extends: true,
        test: {
          name: 'full',
          include: ['__tests__/**/*.test.js'],
          exclude: QUICK,
          globalSetup: '__tests__/support/current-dist.js',
        },
      },
    ],
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'html', 'lcovonly'] },
    setupFiles: ['__tests__/support/set-up.js'],
    // Tests start processes and servers; the limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 180_000,
    // The default leaves a core free, which on two cores runs one file at a time.
    maxWorkers: '100%',
    maxConcurrency: 4,
    slowTestThreshold: 10_000,
    server: {
      deps: {
        // The parser's published files load only through a bundler; dist/ must load as users load it.
        inline: [WORKFLOW_PARSER],
        external: [/\/dist\/(library\.mjs|bundle\/)/],
      },
    },
  },
})

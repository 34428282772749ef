import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['__tests__/**/*.test.js'],
    // Tests start processes and servers; the limits only catch a hang.
    testTimeout: 60_000,
    hookTimeout: 180_000,
    maxConcurrency: 4,
    // Its published files load only through a bundler.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
  },
})

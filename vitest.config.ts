import { defineConfig } from 'vitest/config'
import { sourceAliases } from './scripts/workspace.js'

export default defineConfig({
  resolve: { alias: sourceAliases },
  test: {
    include: ['packages/*/test/**/*.test.ts', 'examples/test/*.test.ts'],
    // Many tests start real processes, which is slow on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
})

import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
import { sourceAliases } from './scripts/workspace.js'

const CLI = 'packages/cli/test/*.test.ts'
/** Slow, and the same however commands are launched. */
const FOLLOW = 'packages/cli/test/follow{,-model}.test.ts'
const LONG = '{packages/*,examples}/test/**/*.long.test.ts'
/** These spend their time on starting processes or waiting for servers. `test:long` runs them, to keep `npm test` short. */
const SLOW_CLI = 'packages/cli/test/{csv-agreement,exactly-once,follow-bad-lines,retries,tuning}.test.ts'
const SLOW = [
  'packages/connect/test/{types,wait-out-databases}.test.ts',
  'packages/queue/test/{command,wrong-server}.test.ts',
  'packages/script/test/command.test.ts',
]
const COVERED = ['core', 'stream', 'writer', 'request'].map(name => `packages/${name}/src/**`)

/** scripts/test-databases.ts names a node_modules whose drivers take the place of the workspace's. */
const { BATCH_DRIVERS } = process.env
const driverAliases = BATCH_DRIVERS
  ? [{ find: /^((?:pg|mysql2|mongodb)(?:\/.*)?)$/, replacement: `${BATCH_DRIVERS}/$1` }]
  : []

export default defineConfig({
  resolve: { alias: [...sourceAliases, ...driverAliases] },
  test: {
    // Most of the time goes on waiting for other processes, so no core is left for the runner itself.
    maxWorkers: availableParallelism(),
    // Many tests start real processes, which is slow on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
    coverage: {
      include: COVERED,
      reporter: ['text'],
      thresholds: Object.fromEntries(COVERED.map(files => [files, { branches: 95 }])),
    },
    projects: [
      {
        extends: true,
        test: {
          name: 'packages',
          include: ['packages/*/test/**/*.test.ts', '{examples,scripts}/test/*.test.ts'],
          exclude: [CLI, LONG, ...SLOW],
        },
      },
      // The command's suite, on each way of launching.
      ...['shell', 'spawn'].map(way => ({
        extends: true as const,
        test: {
          name: way,
          include: [CLI],
          exclude: way === 'shell' ? [LONG, SLOW_CLI] : [LONG, FOLLOW],
          env: { BATCH_LAUNCH: way },
        },
      })),
      { extends: true, test: { name: 'slow', include: SLOW } },
      { extends: true, test: { name: 'slow-shell', include: [SLOW_CLI], env: { BATCH_LAUNCH: 'shell' } } },
      { extends: true, test: { name: 'long', include: [LONG], testTimeout: 180_000 } },
    ],
  },
})

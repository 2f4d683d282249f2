import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { playwright } from '@vitest/browser-playwright'
import { defineConfig } from 'vitest/config'
import { root, sourceAliases } from './scripts/workspace.js'
import { httpRoutes } from './testing/http-routes.js'

const executablePath =
  process.env.CHROMIUM || execFileSync('sh', ['-c', 'command -v chromium']).toString().trim()
const args = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
]

export default defineConfig({
  plugins: [
    { name: 'http-routes', configureServer: server => void server.middlewares.use('/api', httpRoutes) },
  ],
  resolve: {
    alias: [
      ...sourceAliases,
      { find: 'node:buffer', replacement: 'buffer/index.js' },
      { find: 'node:events', replacement: join(root, 'testing/listeners.ts') },
    ],
  },
  optimizeDeps: { include: ['fast-check', 'buffer/index.js'] },
  test: {
    include: [
      'packages/{core,flow,text}/test/*.test.ts',
      'packages/stream/test/web.test.ts',
      'packages/request/test/*.browser.ts',
    ],
    exclude: ['**/{node,process,*.node}.test.ts'],
    // The model test advances fake timers many thousands of times, which is slow in a browser.
    testTimeout: 300_000,
    fileParallelism: false,
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: { executablePath, args } }),
      instances: [{ browser: 'chromium' }],
    },
  },
})

import { requestSuite } from '../request-suite.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  ...requestSuite(true, Infinity),
  title:
    "the README's loader options beside DataLoader's defaults: 1000 callers at a time, half of them from the cache, and no database",
  targets: [{ of: 'batchRequests', to: 'DataLoader' }],
}

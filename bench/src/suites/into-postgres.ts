import { intoSuite } from '../into-suite.js'
import type { Suite } from '../suite.js'

export const suite: Suite = intoSuite(1_000_000, [
  { name: 'clean', atMost: 1.1 },
  { name: 'one bad row in 10,000', stretch: 10_000, atMost: 2.5 },
  { name: 'one bad row in 100', stretch: 100, atMost: 6 },
])

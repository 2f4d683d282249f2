import { intoSuite } from '../into-suite.js'
import type { Suite } from '../suite.js'

// Few rows, since pgloader had not got through a million with one bad row in 100 after five minutes.
export const suite: Suite = intoSuite(20_000, [
  { name: 'clean', atMostOfPgloader: 1 },
  { name: 'one bad row in 10,000', stretch: 10_000, atMostOfPgloader: 1 },
  { name: 'one bad row in 100', stretch: 100, atMostOfPgloader: 1 },
])

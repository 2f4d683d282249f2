import { csvSuite } from '../csv-suite.js'
import type { Suite } from '../suite.js'

export const suite: Suite = csvSuite('non-ASCII')

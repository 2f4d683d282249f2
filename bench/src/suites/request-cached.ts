import { requestSuite } from '../request-suite.js'
import type { Suite } from '../suite.js'

export const suite: Suite = requestSuite(true)

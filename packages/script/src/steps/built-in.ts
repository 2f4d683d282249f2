import { dispatch } from './dispatch.js'
import { FIELD_STEPS } from './fields.js'
import { FORMAT_STEPS } from './formats.js'
import { SEQUENCE_STEPS } from './sequence.js'
import type { Step } from './step.js'
import { SUB_SCRIPT_STEPS } from './sub-scripts.js'
import { validate } from './validate.js'
import { WATCH_STEPS } from './watch.js'

export const BUILT_IN: Record<string, Step> = {
  ...FORMAT_STEPS,
  ...FIELD_STEPS,
  validate,
  ...SEQUENCE_STEPS,
  ...WATCH_STEPS,
  ...SUB_SCRIPT_STEPS,
  dispatch,
}

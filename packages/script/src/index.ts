export { ScriptError, StepError } from './errors.js'
export type { RunOptions } from './run.js'
export { compileScript, loadScript, type Script, type ScriptOptions } from './script.js'
export type { ParamDefinition, StepContext, StepDefinition } from './steps/plugin.js'

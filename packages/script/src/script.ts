import type { Duplex, Readable } from 'node:stream'
import { checkOptions, invalid, stringifyJson } from '@batch/core/internal'
import { type Flow, flow, type Source } from '@batch/flow'
import { type ReadOptions, toReadable, toTransform } from '@batch/flow/node'
import { type CompileContext, type Compiled, compileFile, compileText } from './compile.js'
import { lookUp } from './errors.js'
import type { Given } from './params.js'
import { type CommandOverrides, checkRunOptions, Run, type RunOptions } from './run.js'
import { BUILT_IN } from './steps/built-in.js'
import { fromPlugin, type StepDefinition } from './steps/plugin.js'

export interface ScriptOptions {
  /** Steps of your own, by name, such as a module's exports. They go before built-in ones of the same name. */
  // biome-ignore lint/suspicious/noExplicitAny: each step has its own types of item and state
  steps?: Readonly<Record<string, StepDefinition<any, any> | StepDefinition<any, any>['each']>> | undefined
  /** For each step's name, the values of parameters that a script leaves out. */
  defaults?: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined
  /** What `env()` reads. Default: `process.env`. */
  env?: Readonly<Record<string, unknown>> | undefined
}

/** A checked script. It can be run any number of times, at once too. */
export interface Script {
  /** The keys above the first step. */
  readonly meta: Readonly<Record<string, string>>
  /** Puts a source through the steps. It needs no binding, so `flow(source).through(script.run)` works too. */
  readonly run: <Out = unknown>(source: Source<unknown>, options?: RunOptions) => Flow<Out>
  /** One run as a Node stream. `objectMode: false` gives bytes, from a script whose last step gives text. */
  toTransform(options?: RunOptions & ReadOptions): Duplex
}

export function toCompileContext(options: ScriptOptions): CompileContext {
  checkOptions(options, { steps: ['plugins'], env: ['environment'] }, ['steps', 'defaults', 'env'])
  const plugins = Object.entries(options.steps ?? {}).map(([name, step]) => [name, fromPlugin(name, step)])
  const steps = { ...BUILT_IN, ...Object.fromEntries(plugins) }
  const defaults = new Map<string, Given[]>()
  for (const [name, values] of Object.entries(options.defaults ?? {})) {
    lookUp('step', name, steps)
    defaults.set(
      name,
      Object.entries(values).map(([key, value]) => ({ file: `defaults.${name}`, line: 0, key, value })),
    )
  }
  return {
    steps,
    defaults,
    env: Object.assign(Object.create(null), options.env ?? process.env),
    dir: '.',
    callers: [],
  }
}

export function toScript(
  { stage, env, meta, maxFailures }: Compiled,
  { errors, onLeftOut }: CommandOverrides = {},
): Script {
  function run<Out>(source: Source<unknown>, options: RunOptions = {}): Flow<Out> {
    checkRunOptions(options)
    // The function is called for each reading, which so gets a run of its own.
    return flow(source, { signal: options.signal }).through(items => {
      const run = new Run(options, maxFailures, onLeftOut)
      return run.throwingUnseen(stage(items, { run, env, errors })) as Flow<Out>
    })
  }
  return { meta, run, toTransform: (options = {}) => toTransform(items => run(items, options), options) }
}

/** Reads and checks a script's file, with its sub-scripts. Throws a `ScriptError`. */
export function loadScript(path: string, options: ScriptOptions = {}): Script {
  const context = toCompileContext(options)
  if (typeof path !== 'string') invalid('path', 'a string', path)
  return toScript(compileFile(path, context))
}

/** Checks a script's text. Its `file` parameters start from the working directory. Throws a `ScriptError`. */
export function compileScript(text: string, options: ScriptOptions = {}): Script {
  const context = toCompileContext(options)
  if (typeof text !== 'string') invalid('text', 'a string', text)
  return toScript(compileText(text, 'script', context))
}

const toChunk = (item: unknown): string | Uint8Array =>
  typeof item === 'string' || item instanceof Uint8Array ? item : `${stringifyJson(item)}\n`

/** Text and bytes go out as they are, and anything else as a line of JSON. */
export function toOutput(items: Flow<unknown>): Readable {
  return toReadable(items.map(toChunk), { objectMode: false })
}

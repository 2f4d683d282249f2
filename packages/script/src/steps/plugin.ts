import { callback, callbacks, invalid, isPromise } from '@batch/core/internal'
import { lookUp } from '../errors.js'
import {
  type Args,
  boolean,
  duration,
  list,
  number,
  optional,
  type Param,
  type Params,
  required,
  text,
  value,
} from '../params.js'
import type { Scope } from '../run.js'
import type { Getter } from '../values/expression.js'
import { CACHE_PARAMS } from './cache.js'
import { perItem } from './per-item.js'
import { type Emit, type ItemHandler, STOP, type Step } from './step.js'

export interface ParamDefinition {
  /** A `'value'` is worked out for each item. The others are checked before the run; a duration is in milliseconds. */
  type?: 'value' | 'text' | 'number' | 'boolean' | 'duration'
  required?: boolean
  default?: unknown
  /** It may be given many times, and is then an array. */
  repeats?: boolean
}

export interface StepContext<State = Record<string, unknown>> {
  /** In `start` and `end`, a value that depends on the item is worked out without one, and may be `undefined`. */
  readonly params: Readonly<Record<string, unknown>>
  /** Yours to change, for one run. */
  state: State
  /** The item's position, from 0. In `end`, the number of items. */
  readonly index: number
  readonly env: Record<string, unknown>
  readonly signal: AbortSignal
  /** Passes an item on. Call it any number of times, before `each` or `end` is over. */
  readonly emit: (item: unknown) => void
  /** Takes no more items after this one. `end` is still called. */
  readonly stop: () => void
}

/** A step of your own. `each` and `end` may be async; what `each` throws is an item error. */
export interface StepDefinition<Item = unknown, State = Record<string, unknown>> {
  /** For `--list`. */
  summary?: string
  /** Default: it takes any, as values. */
  params?: Readonly<Record<string, ParamDefinition>>
  /** Makes the state. Default: an empty object. */
  start?(params: Readonly<Record<string, unknown>>): State
  each(item: Item, context: StepContext<State>): unknown
  /** Called after the last item, but not after an error has ended the run. */
  end?(context: StepContext<State>): unknown
}

const TYPES = { value, text, number, boolean, duration }

/** Every parameter of a plugin is bound to a function of the item. */
function toParam({
  type = 'value',
  required: needed,
  default: fallback,
  repeats,
}: ParamDefinition): Param<Getter> {
  const kind = lookUp<(typeof TYPES)[typeof type]>('type', type, TYPES) as typeof value
  const param = repeats
    ? list(kind, needed ? 1 : 0)
    : needed
      ? required(kind)
      : optional(kind, fallback as Getter)
  return {
    shown: param.shown,
    bind(given, name, env) {
      const bound = param.bind(given, name, env)
      if (!given.length && fallback !== undefined) return () => fallback
      if (type !== 'value' || !bound) return () => bound
      return Array.isArray(bound) ? (item, scope) => bound.map(get => get(item, scope)) : bound
    },
  }
}

export function fromPlugin(name: string, given: StepDefinition | StepDefinition['each']): Step {
  const plugin = typeof given === 'function' ? { each: given } : given
  if (Object(plugin) !== plugin) invalid(`The step ${name}`, 'a function, or an object with each', given)
  callback(`${name}.each`, plugin.each)
  callbacks({ [`${name}.start`]: plugin.start, [`${name}.end`]: plugin.end })
  const declared = plugin.params && Object.entries(plugin.params).map(([key, param]) => [key, toParam(param)])
  const isOwn = (key: string): boolean => !Object.hasOwn(CACHE_PARAMS, key)
  const taken = declared?.find(([key]) => !isOwn(key as string))
  if (taken) throw new TypeError(`The step ${name} cannot declare ${taken[0]}, which every plugin has`)

  const step = perItem(plugin.summary ?? '', {} as Params, (args: Args<Params>) => {
    const getters = Object.entries(args).filter(([key]) => isOwn(key)) as [string, Getter][]
    return scope => startPlugin(plugin, getters, scope)
  })
  const undeclared = (keys: string[]): [string, Param][] =>
    keys.map(key => [key, toParam({ repeats: keys.indexOf(key) < keys.lastIndexOf(key) })])
  return {
    ...step,
    paramsFor: keys => ({ ...Object.fromEntries(declared ?? undeclared(keys)), ...CACHE_PARAMS }),
  }
}

/** Some functions, such as `pick`, refuse to work on no item. */
function orNothing(get: () => unknown): unknown {
  try {
    return get()
  } catch {
    return undefined
  }
}

function tooLate(): never {
  throw new Error('emit was called after the step was over; return a promise that waits for it')
}

/** One run of a user's step. */
function startPlugin(plugin: StepDefinition, getters: [string, Getter][], { env, run }: Scope): ItemHandler {
  const paramsBy = (work: (get: Getter) => unknown): Record<string, unknown> =>
    Object.fromEntries(getters.map(([name, get]) => [name, work(get)]))
  const withoutItem = (): Record<string, unknown> => paramsBy(get => orNothing(() => get(undefined, env)))
  let stopped = false
  let count = 0
  let emit: Emit = tooLate
  const context = {
    params: {},
    state: plugin.start ? plugin.start(withoutItem()) : {},
    index: 0,
    env,
    signal: run.signal,
    emit: (output: unknown) => emit(output),
    stop(): void {
      stopped = true
    },
  }

  /** Calls a hook, which may emit until it is over. */
  function emitting(to: Emit, hook: () => unknown): unknown {
    const close = (): void => {
      emit = tooLate
    }
    let result: unknown
    emit = to
    try {
      result = hook()
    } finally {
      if (!isPromise(result)) close()
    }
    return isPromise(result) && Promise.resolve(result).finally(close)
  }

  const end = async (to: Emit): Promise<unknown> =>
    emitting(to, () => plugin.end?.(Object.assign(context, { params: withoutItem(), index: count })))
  const stop = (to: Emit): Promise<void> =>
    end(to).then(
      () => to(STOP),
      error => run.halt(error),
    )

  return {
    each(item, to, index) {
      count = index + 1
      Object.assign(context, { params: paramsBy(get => get(item, env)), index })
      const result = emitting(to, () => plugin.each(item, context))
      return isPromise(result) ? result.then((): unknown => stopped && stop(to)) : stopped && stop(to)
    },
    end,
  }
}

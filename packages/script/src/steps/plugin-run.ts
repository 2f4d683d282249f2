import { isPromise } from '@batch/core/internal'
import type { Scope } from '../run.js'
import type { Getter } from '../values/expression.js'
import type { StepDefinition } from './plugin-definition.js'
import { type Emit, STOP, type Worker } from './worker.js'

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
export function startPlugin(
  plugin: StepDefinition,
  getters: [string, Getter][],
  { env, run }: Scope,
): Worker {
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

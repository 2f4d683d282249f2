import type { BatcherOptions, Failure, Handler, Stats } from '@batch/core'
import { abortSignal, Dispatcher, joinSignals, overrideOptions } from '@batch/core/internal'
import { END, type Open, Task, WAIT } from './engine/pull.js'
import { resultOf } from './engine/reader.js'
import { type Settings, withSettings } from './engine/settings.js'

/** Feeds a chain to core's delivery. If the chain fails, the items before that are delivered first. */
export function write<T>(
  open: Open<T>,
  settings: Settings,
  handler: Handler<T>,
  options: BatcherOptions<T>,
  step: string,
): Promise<Stats> {
  if (!options.signal || !settings.signal) return deliver(open, settings, handler, options, step)
  const { signal, release } = joinSignals(abortSignal('signal', options.signal), settings.signal)
  try {
    return deliver(open, settings, handler, { ...options, signal }, step).finally(release)
  } catch (error) {
    release()
    throw error
  }
}

function deliver<T>(
  open: Open<T>,
  settings: Settings,
  handler: Handler<T>,
  options: BatcherOptions<T>,
  step: string,
): Promise<Stats> {
  const budget = settings.budget?.()
  const spend = (failures: Failure<T>[]): unknown => budget?.spend(failures.map(each => ({ ...each, step })))
  const onFailure = options.onFailure ?? (budget && spend)
  const signal = options.signal ?? settings.signal
  let wake = (): void => {}
  const dispatcher = new Dispatcher(handler, overrideOptions(options, { onFailure, signal }), {
    failsRefused: !!onFailure,
    onStop: () => wake(),
  })

  return resultOf<Stats>(scope => {
    const before = scope.child()
    const pull = withSettings({ signal, budget: () => budget }, open)(before)
    const task = new Task<void>(scope)
    let ended: [] | [error: unknown] | undefined
    wake = scope.wake

    /** Accepts items until it must wait. */
    function feed(): void {
      try {
        while (!task.active) {
          // No item is pulled that a stop would leave unaccounted for.
          if (!dispatcher.hasRoom()) return void task.start(dispatcher.whenRoom())
          const item = pull()
          if (item === WAIT) return
          if (item === END) break
          const failing = dispatcher.addOrFail(item as T)
          if (failing) task.start(failing)
        }
        if (task.active) return
        ended = []
      } catch (error) {
        ended = [error]
      }
      before.close()
      task.start(dispatcher.flush('end'))
    }

    return () => {
      if (task.active && task.poll() === WAIT) return WAIT
      if (ended?.length) throw ended[0]
      if (ended) return dispatcher.stats()
      feed()
      return WAIT
    }
  }) as Promise<Stats>
}

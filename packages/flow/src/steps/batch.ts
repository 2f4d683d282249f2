import { type CheckedLimits, ReadyBatches } from '@batch/core/internal'
import { END, isSignal, type Step, Task, WAIT } from '../engine/pull.js'

export function batch<T>(rules: CheckedLimits<T>, name: string): Step<T, T[]> {
  return open => scope => {
    const before = scope.child()
    const pull = open(before)
    const reporting = new Task<unknown>(before)
    let filling = false
    let ended = false
    let failure: [error: unknown] | undefined
    const batches = new ReadyBatches(rules, () => filling || ended || scope.wake())

    function refuse(item: T, error: unknown): void {
      if (!scope.budget) throw error
      const reported = scope.budget.spend([{ item, error, step: name }])
      if (reported) reporting.start(reported)
    }

    function end(): void {
      ended = true
      batches.flush('end')
    }

    function fill(ahead: boolean): void {
      if (filling) return
      filling = true
      try {
        while (!ended && !(ahead ? batches.backlog : batches.peek())) {
          if (reporting.active && reporting.poll() === WAIT) break
          const item = pull()
          if (isSignal(item) || scope.closed) {
            if (item === END) end()
            break
          }
          try {
            batches.add(item)
          } catch (error) {
            refuse(item, error)
          }
          if (ahead && batches.peek()) scope.wake()
        }
      } catch (error) {
        failure = [error]
        end()
      }
      filling = false
    }

    // Under a timer, reading goes on while the consumer works, so that deadlines count from an item's arrival
    // and a late batch is a full one.
    const readsAhead = scope.run.eventLoop && Math.min(rules.every, rules.idle) < Infinity
    let begun = false
    if (readsAhead) {
      before.onWake = () => {
        if (begun) fill(true)
        scope.wake()
      }
    }
    scope.defer(end)

    return () => {
      begun = true
      fill(false)
      if (scope.closed) return WAIT
      const ready = batches.shift()
      if (ready) {
        if (readsAhead) Promise.resolve().then(before.wake)
        return batches.take(ready)
      }
      if (failure) throw failure[0]
      return ended ? END : WAIT
    }
  }
}

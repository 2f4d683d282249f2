import { checkOptions, count, flag, invalid, isPromise, Queue } from '@batch/core/internal'
import { END, SKIP, type Step, WAIT } from '../engine/pull.js'
import { type Call, calling, type Decide, nameOf, type StepOptions, withBudget } from './call.js'

export interface ConcurrentOptions extends StepOptions {
  /** Callbacks at once. Default 1. */
  concurrency?: number | undefined
  /** False gives each item as soon as it is ready. Default true. */
  ordered?: boolean | undefined
}

const ALIASES = {
  concurrency: ['parallel', 'parallelism', 'concurrent', 'maxConcurrent'],
  ordered: ['keepOrder', 'preserveOrder'],
}

/** The step of an operator that takes `concurrency`. `alone` makes it for a concurrency of 1. */
export function concurrentStep<T, R, U>(
  operator: string,
  call: Call<T>,
  options: ConcurrentOptions | undefined,
  decide: Decide<T, R, U>,
  alone: (call: Call<T>, name: string) => Step<T, U> = (call, name) => calling(call, decide, name),
): Step<T, U> {
  const name = nameOf(operator, call, options)
  if (options) {
    checkOptions(options, ALIASES)
  }
  if ((options?.concurrency as unknown) === 'auto')
    invalid('concurrency', `a number in ${operator} (write, which delivers batches, can tune it)`, 'auto')
  const concurrency = count('concurrency', options?.concurrency ?? 1)
  const ordered = flag('ordered', options?.ordered, operator !== 'forEach')
  return concurrency > 1 ? concurrently(call, decide, name, concurrency, ordered) : alone(call, name)
}

interface Job<T> {
  readonly item: T
  result: unknown
}

/** How many items may be under way or waiting for their turn, for each one that may run. */
const LOOK_AHEAD = 2

/** The result of a call that failed. */
const FAILED = Symbol()

/** `calling`, for several items at once. After an error it lets the running calls end, then throws. */
function concurrently<T, R, U>(
  callback: Call<T>,
  decide: Decide<T, R, U>,
  name: string,
  concurrency: number,
  ordered: boolean,
): Step<T, U> {
  return open => scope => {
    const pull = open(scope)
    const call = withBudget(callback, name, scope)
    /** In the order in which they go out. */
    const jobs = new Queue<Job<T>>()
    let index = 0
    let running = 0
    let held = 0
    let ended = false
    let callFailed = false
    let failure: [error: unknown] | undefined

    function finish(job: Job<T>, result: unknown): void {
      job.result = result
      running--
      if (!ordered && result !== FAILED) jobs.push(job)
    }

    function start(item: T): void {
      const job: Job<T> = { item, result: WAIT }
      const result = call(item, index++)
      running++
      held++
      if (ordered) jobs.push(job)
      if (!isPromise(result)) {
        finish(job, result)
        return
      }
      if (!scope.run.eventLoop) throw new TypeError('concurrency needs a flow, not a seq')
      const later = (result: unknown): void => {
        finish(job, result)
        scope.wake()
      }
      Promise.resolve(result).then(later, error => {
        // Whatever the source has thrown came after this item.
        if (!callFailed) failure = [error]
        callFailed = true
        later(FAILED)
      })
    }

    function fill(): void {
      try {
        while (!ended && !failure && running < concurrency && held < concurrency * LOOK_AHEAD) {
          const item = pull()
          if (item === WAIT) return
          if (item === END) ended = true
          else start(item as T)
        }
      } catch (error) {
        failure = [error]
      }
    }

    return () => {
      for (;;) {
        fill()
        const job = jobs.peek()
        if (!job || job.result === WAIT || job.result === FAILED) break
        jobs.shift()
        held--
        const output = job.result === SKIP ? SKIP : decide(job.result as R, job.item)
        if (output !== SKIP) return output as U
      }
      if (running && scope.run.eventLoop) return WAIT
      if (failure) throw failure[0]
      return ended ? END : WAIT
    }
  }
}

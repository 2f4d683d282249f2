import {
  callback,
  checkOptions,
  count,
  flag,
  invalid,
  warnOfAliases,
  warnOfTypos,
} from '@batch/core/internal'
import type { Step } from '../engine/pull.js'
import { type Call, calling, type Decide } from './call.js'
import { concurrently } from './concurrent.js'

export interface StepOptions {
  /** What failures are recorded under. Default: the operator's name. */
  name?: string
}

export interface ConcurrentOptions extends StepOptions {
  /** Callbacks at once. Default 1. */
  concurrency?: number
  /** False gives each item as soon as it is ready. Default true. */
  ordered?: boolean
}

const ALIASES = {
  concurrency: ['parallel', 'parallelism', 'concurrent', 'maxConcurrent'],
  ordered: ['keepOrder', 'preserveOrder'],
}

/** Checks an operator's arguments, and gives the name of its step. */
export function nameOf(operator: string, call: unknown, options: StepOptions = {}): string {
  callback(`The callback of ${operator}`, call)
  checkOptions(options)
  const { name = operator } = options
  return typeof name === 'string' ? name : invalid('name', 'a string', name)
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
    warnOfAliases(options, ALIASES)
    warnOfTypos(options, Object.keys(ALIASES))
  }
  if ((options?.concurrency as unknown) === 'auto')
    invalid('concurrency', `a number in ${operator} (write, which delivers batches, can tune it)`, 'auto')
  const concurrency = count('concurrency', options?.concurrency ?? 1)
  const ordered = flag('ordered', options?.ordered, operator !== 'forEach')
  return concurrency > 1 ? concurrently(call, decide, name, concurrency, ordered) : alone(call, name)
}

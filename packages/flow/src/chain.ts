import { invalid } from '@batch/core/internal'
import type { Step } from './engine/pull.js'
import { Operators } from './operators.js'

/** Steps with no source, to be used on any number of flows and seqs with `through`. */
export class Chain<In, Out> extends Operators<Out, [In]> {
  readonly #step: Step<In, Out>

  constructor(step: Step<In, Out>) {
    super()
    this.#step = step
  }

  static stepOf<T, U>(steps: Chain<T, U>): Step<T, U> {
    return steps instanceof Chain ? steps.#step : invalid('What through is given', 'a chain', steps)
  }

  /** Goes on with the steps of another chain. */
  through<U>(steps: Chain<Out, U>): Chain<In, U> {
    return this.append(Chain.stepOf(steps))
  }

  protected append<U>(step: Step<Out, U>): Chain<In, U> {
    return new Chain(open => step(this.#step(open)))
  }
}

/** Begins a chain that takes items of type `T`. */
export function chain<T>(): Chain<T, T> {
  return new Chain(open => open)
}

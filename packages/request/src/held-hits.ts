import { soon } from '@batch/core/internal'

/** Milliseconds. A miss may be paused, be retried, or even wait for the caller of a hit. */
const LONGEST_HOLD = 1000

/** The requests that are made together, before the current promise callbacks have all run. */
interface Round {
  lastMiss: Promise<unknown> | undefined
  /** Both are made for the first hit. */
  released: Promise<void> | undefined
  release: (() => void) | undefined
  hasStartedBatch: boolean
}

/**
 * Holds cache hits back until the misses that were asked for with them are answered. Otherwise the callers of the hits
 * would run ahead, and what they ask for next would go in a batch of its own: twice the calls at each level of a query.
 */
export class HeldHits {
  #round: Round | undefined

  noteMiss(result: Promise<unknown>): void {
    this.#present().lastMiss = result
  }

  /** From now on a hit may come from the very handler that the misses wait for. */
  noteBatchStart(): void {
    if (this.#round) this.#round.hasStartedBatch = true
  }

  hold<R>(result: R | Promise<R>): Promise<R> {
    const round = this.#present()
    if (round.hasStartedBatch) return Promise.resolve(result)
    return (round.released ?? firstHold(round)).then(() => result)
  }

  #present(): Round {
    return this.#round ?? this.#begin()
  }

  #begin(): Round {
    const round: Round = {
      lastMiss: undefined,
      released: undefined,
      release: undefined,
      hasStartedBatch: false,
    }
    this.#round = round
    soon(() => {
      this.#round = undefined
      releaseAfterMisses(round)
    })
    return round
  }
}

function firstHold(round: Round): Promise<void> {
  round.released = new Promise(resolve => (round.release = resolve))
  return round.released
}

function releaseAfterMisses({ lastMiss, released, release }: Round): void {
  if (!lastMiss || !released) {
    release?.()
    return
  }
  const timer = setTimeout(() => release?.(), LONGEST_HOLD)
  lastMiss.then(release, release)
  released.then(() => clearTimeout(timer))
}

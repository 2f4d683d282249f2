import type { DeliveryOptions } from '@batch/core'
import type { Random } from './random.js'
import type { VirtualClock } from './virtual-clock.js'

/** A kind of sink. Each seed makes another server of that kind. */
export interface Sink {
  about: string
  create(server: Server): Behaviour
}

export interface Behaviour {
  /** Takes as long as a batch of this many items would, or throws the server's refusal. */
  handle(count: number): Promise<void>
  /** What a user of this sink would set besides. */
  options?: Pick<DeliveryOptions<number>, 'timeout' | 'retry'>
}

/** The parts that simulated sinks are made of. Times are in milliseconds. */
export class Server {
  readonly clock: VirtualClock
  readonly random: Random
  /** What a request costs, and what each of its items adds. */
  readonly fixed: number
  readonly perItem: number
  /** How many requests are served at once. The others wait in line, also when their client has given up. */
  workers: number = Infinity
  busy = 0
  refusals = 0
  /** The share of the run's items that have been delivered. */
  progress = 0
  readonly #line: (() => void)[] = []

  constructor(clock: VirtualClock, random: Random) {
    this.clock = clock
    this.random = random
    this.fixed = random.between(10, 100)
    this.perItem = random.between(0.05, 0.5)
  }

  /** Varies by a few percent, as on any real server. */
  cost(count: number): number {
    return (this.fixed + this.perItem * count) * this.random.noise(0.03)
  }

  /** Waits for a worker, and keeps it for this long. A function is asked once the worker is there. */
  async work(ms: number | (() => number)): Promise<void> {
    await new Promise<void>(start => {
      this.#line.push(start)
      this.#admit()
    })
    await this.clock.sleep(typeof ms === 'number' ? ms : ms())
    this.busy--
    this.#admit()
  }

  /** A refusal too has to travel, so it is quick but not free. */
  async refuse(marks: { overloaded?: true; tooLarge?: true; retryAfter?: number }): Promise<never> {
    this.refusals++
    await this.clock.sleep(this.fixed / 4)
    throw { message: 'Refused', ...marks }
  }

  #admit(): void {
    while (this.busy < this.workers && this.#line.length) {
      this.busy++
      this.#line.shift()?.()
    }
  }
}

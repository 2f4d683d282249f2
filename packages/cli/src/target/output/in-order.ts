/** Turns that may be done and waiting for an earlier one. Each holds two outputs. */
const MOST_WAITING = 64

/** Runs tasks in the order of their numbers, from 0, whatever order they come in. */
export class InOrder {
  readonly #waiting = new Map<number, () => Promise<void>>()
  #next = 0
  #running = false
  #wakers: (() => void)[] = []
  #failure: [error: unknown] | undefined

  /** Call before the first task, where its number is not 0. */
  startAt(number: number): void {
    this.#next = number
  }

  /** Whoever brings the next task runs it, and those waiting behind it. Others wait only if too many do. */
  async add(number: number, task: () => Promise<void>): Promise<void> {
    this.#waiting.set(number, task)
    if (!this.#running && number === this.#next) await this.#run()
    while (!this.#failure && this.#waiting.size > MOST_WAITING && this.#waiting.has(number)) {
      await new Promise<void>(resolve => this.#wakers.push(resolve))
    }
    if (this.#failure) throw this.#failure[0]
  }

  async #run(): Promise<void> {
    this.#running = true
    for (
      let task = this.#waiting.get(this.#next);
      task && !this.#failure;
      task = this.#waiting.get(this.#next)
    ) {
      this.#waiting.delete(this.#next++)
      await task().catch(error => (this.#failure = [error]))
      for (const wake of this.#wakers.splice(0)) wake()
    }
    this.#running = false
  }
}

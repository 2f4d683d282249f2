/** Lets tasks wait for a condition on state that others change. */
export class Changes {
  #waiting: (() => void)[] = []

  /** Has every waiting task test its condition again. */
  announce(): void {
    for (const wake of this.#waiting.splice(0)) wake()
  }

  async until(isSo: () => boolean): Promise<void> {
    while (!isSo()) await new Promise<void>(resolve => this.#waiting.push(resolve))
  }
}

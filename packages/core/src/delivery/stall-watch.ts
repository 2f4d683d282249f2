import { nodeProcess } from '../support/host.js'
import { soon } from '../support/timing.js'

/** All share one listener, which is there just while one of them is listed. */
const listed = new Set<StallWatch>()

function onBeforeExit(): void {
  for (const watch of [...listed]) watch.suspect()
}

/**
 * Notices that Node is about to exit while a handler has not ended. Nothing is left then that could end it, and its
 * items would be lost without a word.
 */
export class StallWatch {
  readonly #onStall: () => void
  #state: 'unlisted' | 'busy' | 'suspected' | 'idle' = 'unlisted'
  #willUnlist = false

  constructor(onStall: () => void) {
    this.#onStall = onStall
  }

  /** Call whenever the work has moved on. */
  update(isBusy: boolean): void {
    if (this.#state === 'unlisted') {
      // Only a process tells when nothing is left to run. Elsewhere the watch would just leave a timer behind.
      if (!isBusy || !nodeProcess()?.on) return
      if (!listed.size) nodeProcess()?.on?.('beforeExit', onBeforeExit)
      listed.add(this)
    }
    this.#state = isBusy ? 'busy' : 'idle'
    // Later, since the next batch often follows at once.
    if (!isBusy && !this.#willUnlist) soon(this.#unlist)
    this.#willUnlist ||= !isBusy
  }

  /** Another listener may yet end the handler, so the first time only asks for one more round. */
  suspect(): void {
    if (this.#state === 'suspected') this.#onStall()
    else if (this.#state === 'busy') {
      this.#state = 'suspected'
      setTimeout(() => {})
    }
  }

  readonly #unlist = (): void => {
    this.#willUnlist = false
    if (this.#state !== 'idle') return
    this.#state = 'unlisted'
    listed.delete(this)
    if (!listed.size) nodeProcess()?.off?.('beforeExit', onBeforeExit)
  }
}

import { END, type Open, WAIT } from './pull.js'

/** A source that items are pushed into. Its reader takes all that have gathered as one array. */
export class Inbox<T> {
  state: 'unread' | 'reading' | 'left' = 'unread'

  readonly #onRoom: (left: boolean) => void
  #items: T[] = []
  #ended: [] | [error: unknown] | undefined
  /** Set while the reader waits. */
  #wake: (() => void) | undefined

  /** `onRoom` is called when the reader has taken the items, or has left. */
  constructor(onRoom: (left: boolean) => void) {
    this.#onRoom = onRoom
  }

  get size(): number {
    return this.#items.length
  }

  push(item: T): void {
    if (this.state === 'left') return
    this.#items.push(item)
    this.#notify()
  }

  /** With an error, the reader gets that after the items. */
  end(...failure: [] | [error: unknown]): void {
    this.#ended ??= failure
    this.#notify()
  }

  readonly open: Open<T> = scope => {
    if (this.state !== 'unread') throw new Error('This flow can be read only once')
    this.state = 'reading'
    scope.defer(() => {
      this.state = 'left'
      this.#items = []
      this.#onRoom(true)
    })
    let taken: T[] = []
    let at = 0
    return () => {
      if (scope.closed) return WAIT
      if (at < taken.length) return taken[at++] as T
      if (this.#items.length) {
        taken = this.#items
        at = 1
        this.#items = []
        this.#onRoom(false)
        return taken[0] as T
      }
      if (this.#ended?.length) throw this.#ended[0]
      this.#wake = scope.wake
      return this.#ended ? END : WAIT
    }
  }

  #notify(): void {
    const wake = this.#wake
    this.#wake = undefined
    wake?.()
  }
}

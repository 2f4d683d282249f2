interface Link<T> {
  value: T | undefined
  next: Link<T> | undefined
}

/** First in, first out. `Array.prototype.shift` turns quadratic on long arrays; this does not. */
export class Queue<T> {
  #first: Link<T> | undefined
  #last!: Link<T>

  peek(): T | undefined {
    return this.#first?.value
  }

  push(value: T): void {
    const link = { value, next: undefined }
    if (this.#first) this.#last.next = link
    else this.#first = link
    this.#last = link
  }

  shift(): T | undefined {
    const link = this.#first
    const value = link?.value
    this.#first = link?.next
    // A dead link that has reached the old generation would keep all later ones alive.
    if (link) link.value = link.next = undefined
    return value
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let link = this.#first; link; link = link.next) yield link.value as T
  }
}

/** Entries take their places in order, are done in any order, and leave in order. */
export class InOrder<E extends { readonly isDone: boolean }> extends Queue<E> {
  /** Takes out the first entry, if it is done. */
  release(): E | undefined {
    return this.peek()?.isDone ? this.shift() : undefined
  }
}

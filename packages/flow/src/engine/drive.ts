import { Queue } from '@batch/core/internal'
import { END, isSignal, type Open, WAIT } from './pull.js'
import { Reader, serial } from './reader.js'

export function* iterateSync<T>(open: Open<T>): Generator<T, void, undefined> {
  const reader = new Reader(open)
  try {
    for (let item = reader.read(); !isSignal(item); item = reader.read()) yield item
  } finally {
    reader.finishSync()
  }
}

/** Runs a chain until it gives an item or ends. Every end is a step that gives its result as that one item. */
export function resultOf<T>(open: Open<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    let over = false
    const advance = serial(() => {
      const result = over ? WAIT : reader.read()
      if (result === WAIT) return
      over = true
      reader.finish().then(() => resolve(result === END ? undefined : (result as T)), reject)
    })
    const reader = new Reader(open, advance)
    advance()
  })
}

/** Not a generator: one of those cannot be left while it waits for a silent source. */
export function iterate<T>(open: Open<T>): AsyncIterableIterator<T> {
  type Answer = IteratorResult<T, undefined>
  const DONE: Answer = { done: true, value: undefined }
  const asking = new Queue<(answer: Answer | Promise<Answer>) => void>()
  let finished: Promise<Answer> | undefined

  /** Only the first to ask hears of a failure. */
  function finish(): Promise<Answer> {
    const first = finished ?? reader.finish().then(() => DONE)
    finished = first.catch(() => DONE)
    return first
  }

  const advance = serial(() => {
    while (asking.peek()) {
      const item = reader.read()
      if (item === WAIT) return
      asking.shift()?.(item === END ? finish() : { done: false, value: item as T })
    }
  })
  const reader = new Reader(open, advance)

  return {
    [Symbol.asyncIterator]() {
      return this
    },
    next: () =>
      new Promise(resolve => {
        asking.push(resolve)
        advance()
      }),
    return() {
      const done = finish()
      advance()
      return done
    },
  }
}

export const sleep = ms => new Promise(resolve => setTimeout(resolve, ms))
export const never = () => new Promise(() => {})

/** Counts up from 0, and tells how far it was read and whether it was closed. */
export function watched(length = Infinity, error = undefined) {
  const state = { read: 0, closed: false }
  function* items() {
    try {
      while (state.read < length) yield state.read++
      if (error) throw error
    } finally {
      state.closed = true
    }
  }
  async function* later() {
    yield* items()
  }
  return Object.assign(state, { items, later })
}

/** Gives these items, then hangs in `next()`. Like a generator, it then holds `return()` back too. */
export function stuck(...items) {
  let hung: Promise<unknown> | undefined
  const source = {
    closed: false,
    [Symbol.asyncIterator]: () => source,
    async next() {
      if (!items.length) hung = never()
      return hung ?? { done: false, value: items.shift() }
    },
    async return() {
      source.closed = true
      return hung
    },
  }
  return source
}

export async function* timed(...pairs) {
  for (const [wait, item] of pairs) {
    await sleep(wait)
    yield item
  }
}

/** What came out, and the error after it. */
export async function drain(source) {
  const items = []
  try {
    for await (const item of source) items.push(item)
  } catch (error) {
    return { items, error }
  }
  return { items }
}

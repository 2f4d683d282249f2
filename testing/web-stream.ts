/** `ReadableStream.from`, which Chromium lacks. */
export function webStreamOf<T>(items: Iterable<T> | AsyncIterable<T>): ReadableStream<T> {
  const iterator = Symbol.asyncIterator in items ? items[Symbol.asyncIterator]() : items[Symbol.iterator]()
  async function pull(controller: ReadableStreamDefaultController<T>): Promise<void> {
    const { done, value } = await iterator.next()
    if (done) controller.close()
    else controller.enqueue(value)
  }
  return new ReadableStream(
    { pull, cancel: async () => void (await iterator.return?.()) },
    { highWaterMark: 0 },
  )
}

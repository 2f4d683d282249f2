const isNative = (value: unknown): boolean =>
  typeof value === 'function' && `${value}`.includes('[native code]')

/** `await` takes the short way with a plain promise only. With any other it calls `then`, which can tell. */
class Watched<T> extends Promise<T> {
  readonly #promise: Promise<T>
  readonly #notice: () => void

  constructor(promise: Promise<T>, notice: () => void) {
    super(() => {})
    this.#promise = promise
    this.#notice = notice
  }

  // biome-ignore lint/suspicious/noThenProperty: It is a promise.
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    // The engine passes another promise's own `resolve` and `reject`.
    if (isNative(onValue) && isNative(onError)) this.#notice()
    return new Watched(this.#promise.then(onValue, onError), this.#notice)
  }

  override finally(onSettled?: (() => void) | null): Promise<T> {
    return new Watched(this.#promise.finally(onSettled), this.#notice)
  }
}

/**
 * The same promise, which calls `notice` when another comes to depend on it or on one chained to it: by `await`, as
 * an async function's result, or in `Promise.all`. A caller that only adds callbacks is not waiting.
 */
export function onAwait<T>(promise: Promise<T>, notice: () => void): Promise<T> {
  return new Watched(promise, notice)
}

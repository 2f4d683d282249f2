import type { Transform } from 'node:stream'

interface Chunks<T> {
  [Symbol.asyncIterator](): NodeJS.AsyncIterator<T>
  read(): T | null
  toArray(options?: { signal?: AbortSignal }): Promise<T[]>
  on(event: 'data', listener: (chunk: T) => void): ReadsAs<T>
}

/** A Transform whose chunks come out as `T`, where Node's own types say `any`. */
export type ReadsAs<T> = Chunks<T> & Transform

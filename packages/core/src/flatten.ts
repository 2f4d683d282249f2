import { invalid } from './options.js'

/** The items of a chunk written under `flatten: true`. */
export function itemsOf<T>(chunk: unknown): readonly T[] {
  return Array.isArray(chunk) ? chunk : invalid('With flatten, each chunk', 'an array', chunk)
}

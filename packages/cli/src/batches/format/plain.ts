import { bytesOf } from '../../input/span.js'
import type { Format } from './format.js'

/** Lines on stdin, byte for byte. */
export function plainFormat(argv: readonly string[], delimiter: string): Format {
  return {
    admit: () => true,
    admitAll: () => true,
    limits: { sizeOf: ({ start, end, next }) => next - start + (next > end ? 0 : delimiter.length) },
    build: spans => ({ argv, stdin: bytesOf(spans, delimiter) }),
  }
}

import { bytesOf, endingOf } from '../../input/span.js'
import type { Format } from './format.js'

/** Lines on stdin, byte for byte. `ending` is added to a last line that has none. */
export function plainFormat(argv: readonly string[], ending: string): Format {
  return {
    admit: () => true,
    admitAll: () => true,
    limits: { sizeOf: ({ start, end, next }) => next - start + (next > end ? 0 : ending.length) },
    build: spans => ({ argv, stdin: bytesOf(spans, ending) }),
    // A CSV may end its lines with CRLF, and PostgreSQL refuses a mix.
    under: header => plainFormat(argv, endingOf(header) || ending),
  }
}

import { bytesOf } from '../../input/line.js'
import type { Format } from './format.js'

/** Lines on stdin, byte for byte. */
export function plainFormat(argv: readonly string[], delimiter: string): Format {
  return {
    admit: () => true,
    limits: { sizeOf: line => line.next - line.start + (line.next > line.end ? 0 : delimiter.length) },
    build: lines => ({ argv, stdin: bytesOf(lines, delimiter) }),
  }
}

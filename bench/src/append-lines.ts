import { appendFileSync } from 'node:fs'

const AT_ONCE = 10_000

/** Adds `count` lines to a file, in constant memory. */
export function appendLines(path: string, count: number, line: (number: number) => string): void {
  for (let first = 0; first < count; first += AT_ONCE) {
    const lines = Array.from({ length: Math.min(AT_ONCE, count - first) }, (_, at) => line(first + at))
    appendFileSync(path, lines.join(''))
  }
}

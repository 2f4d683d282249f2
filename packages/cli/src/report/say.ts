import type { Span } from '../input/span.js'
import { eraseStatus, writeError } from './status-line.js'

const MOST_RANGES = 20

let speaker = 'batch'

export function speakAs(name: string): void {
  speaker = name
}

/** A message from the program itself, on stderr. */
export function say(message: string): void {
  eraseStatus()
  writeError(`${speaker}: ${message}\n`)
}

/** Names lines by number: "line 7", "lines 1-100, 205". */
export function nameLines(lines: readonly Span[]): string {
  const ranges: [first: number, last: number][] = []
  for (const { number, last } of lines.toSorted((a, b) => a.number - b.number)) {
    const range = ranges.at(-1)
    if (range?.[1] === number - 1) range[1] = last
    else ranges.push([number, last])
  }
  const shown = ranges
    .slice(0, MOST_RANGES)
    .map(([first, last]) => (first < last ? `${first}-${last}` : first))
  const hidden = ranges.slice(MOST_RANGES).reduce((sum, [first, last]) => sum + last - first + 1, 0)
  const more = hidden ? ` and ${hidden} more up to line ${ranges.at(-1)?.[1]}` : ''
  return `${lines.length === 1 && lines[0]?.number === lines[0]?.last ? 'line' : 'lines'} ${shown.join(', ')}${more}`
}

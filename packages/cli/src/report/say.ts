import { inInputOrder, type Span } from '../input/span.js'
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

const ofRun = (run: string | undefined): string => (run ? ` of the run of ${run}` : '')

/** Names a record by its first line. */
export const nameLine = ({ number, run }: Span): string => `line ${number}${ofRun(run)}`

/** Names lines by number: "line 7", "lines 1-100, 205". */
export function nameLines(lines: readonly Span[]): string {
  const sorted = lines.toSorted(inInputOrder)
  const runs = [...new Set(sorted.map(({ run }) => run))]
  return runs.map(run => nameRanges(sorted.filter(line => line.run === run)) + ofRun(run)).join('; ')
}

function nameRanges(lines: readonly Span[]): string {
  const ranges: [first: number, last: number][] = []
  for (const { number, last } of lines) {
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

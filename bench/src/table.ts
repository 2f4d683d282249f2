import type { Outcome, Spread, Summary } from './summary.js'

export const format: (value: number) => string = new Intl.NumberFormat('en', {
  notation: 'compact',
  maximumSignificantDigits: 3,
}).format

export function formatSummary({ contenders, targets }: Summary, unit: string): string {
  const rates = contenders.map(({ name, rate, seconds, peakBytes }) => [
    name,
    `${format(rate.median)} ${unit}/s`,
    range(rate),
    `${format(seconds.median)} s`,
    peakBytes ? `peak ${Math.round(peakBytes.median / 2 ** 20)} MiB` : '',
  ])
  return `${align(rates)}\n\n${align(targets.map(describeOutcome))}\n`
}

export function describeOutcome({
  of,
  to,
  measure = 'rate',
  atLeast,
  atMost,
  ratio,
  met,
}: Outcome): string[] {
  const sign = to ? 'x' : measure === 'cpu' ? '%' : ' ms'
  const bounds = []
  if (atLeast !== undefined) bounds.push(`at least ${atLeast}${sign}`)
  if (atMost !== undefined) bounds.push(`at most ${atMost}${sign}`)
  const verdict = met === undefined ? '' : `${met ? 'met' : 'MISSED'}: ${bounds.join(', ')}`
  return [to ? `${of} / ${to}` : of, measure, format(ratio.median) + sign, range(ratio), verdict]
}

/** A ratio of rates or of times, as a multiple of the peer's speed. */
export function speedOf({ measure, ratio }: Outcome): Spread {
  return measure === 'time' ? { median: 1 / ratio.median, min: 1 / ratio.max, max: 1 / ratio.min } : ratio
}

function range({ min, max }: Spread): string {
  return `(${format(min)} to ${format(max)})`
}

function align(rows: string[][]): string {
  const width = (column: number): number => Math.max(...rows.map(row => row[column]?.length ?? 0))
  return rows
    .map(row => `  ${row.map((cell, column) => cell.padEnd(width(column))).join('  ')}`.trimEnd())
    .join('\n')
}

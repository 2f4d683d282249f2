import type { Spread, Summary } from './summary.js'

const { format } = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 })

export function formatSummary({ contenders, targets }: Summary, unit: string): string {
  const rates = contenders.map(({ name, rate, seconds, peakBytes }) => [
    name,
    `${format(rate.median)} ${unit}/s`,
    range(rate),
    `${format(seconds.median)} s`,
    peakBytes ? `peak ${Math.round(peakBytes.median / 2 ** 20)} MiB` : '',
  ])
  const ratios = targets.map(({ of, to, measure = 'rate', atLeast, atMost, ratio, met }) => {
    const sign = to ? 'x' : ' ms'
    const bounds = []
    if (atLeast !== undefined) bounds.push(`at least ${atLeast}${sign}`)
    if (atMost !== undefined) bounds.push(`at most ${atMost}${sign}`)
    const verdict = met === undefined ? '' : `${met ? 'met' : 'MISSED'}: ${bounds.join(', ')}`
    return [to ? `${of} / ${to}` : of, measure, format(ratio.median) + sign, range(ratio), verdict]
  })
  return `${align(rates)}\n\n${align(ratios)}\n`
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

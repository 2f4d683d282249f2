import { percent, type Score } from './score.js'

/** A line for each change of setting and each failed attempt, with the throughput since the line before. */
export function formatTrace({ auto, autoShare, best, bestMs }: Score): string {
  const rows = [['ms', 'delivered', 'size', 'at once', 'items/s', 'last batch', 'took ms', '']]
  let last = { ms: 0, delivered: 0, size: 0, concurrency: 0 }
  for (const moment of auto.moments) {
    const { ms, delivered, size, concurrency, count, duration, trouble = '' } = moment
    if (!trouble && size === last.size && concurrency === last.concurrency) continue
    const rate = ((delivered - last.delivered) / (ms - last.ms)) * 1000 || 0
    rows.push([...[ms, delivered, size, concurrency, rate, count, duration].map(n => n.toFixed()), trouble])
    last = moment
  }
  return [
    ...rows.map(row => row.map(cell => cell.padStart(11)).join('')),
    `Auto took ${auto.ms.toFixed()} ms. Size ${best.size} with concurrency ${best.concurrency} ` +
      `took ${bestMs.toFixed()} ms: ${percent(autoShare)}.`,
  ].join('\n')
}

import type { Outcome } from './summary.js'
import { speedOf } from './table.js'

const [WIDTH, LABELS, MARGIN, ROW] = [1000, 540, 60, 22]
const TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32]

const xOf = (speed: number): number => {
  const [least, most] = [Math.log(TICKS[0] as number), Math.log(TICKS.at(-1) as number)]
  const share = Math.min(Math.max((Math.log(speed) - least) / (most - least), 0), 1)
  return Math.round(LABELS + share * (WIDTH - LABELS - MARGIN))
}

/** A bar for each comparison of speed, on a logarithmic scale that starts from the peer's own speed. */
export function drawChart(outcomes: [suite: string, outcome: Outcome][]): string {
  const shown = outcomes.filter(([, { measure = 'rate' }]) => ['rate', 'time'].includes(measure))
  const bottom = (shown.length + 1.5) * ROW
  const grid = TICKS.map(
    tick =>
      `<path d="M${xOf(tick)} ${ROW * 1.5}V${bottom}" stroke="${tick === 1 ? '#333' : '#ddd'}"/>` +
      `<text x="${xOf(tick)}" y="${bottom + 16}" text-anchor="middle">${tick}×</text>`,
  )
  const bars = shown.map(([suite, outcome], index) => {
    const { of, to } = outcome
    const { median, min, max } = speedOf(outcome)
    const y = (index + 2) * ROW
    return (
      `<text x="${LABELS - 10}" y="${y + 4}" text-anchor="end">${suite}: ${of} / ${to}</text>` +
      `<path d="M${xOf(1)} ${y}H${xOf(median)}" stroke="${median < 1 ? '#d9822b' : '#2b7bba'}" stroke-width="14"/>` +
      `<path d="M${xOf(min)} ${y}H${xOf(max)}" stroke="#000"/>` +
      `<text x="${WIDTH - 8}" y="${y + 4}" text-anchor="end">${Number(median.toPrecision(2))}×</text>`
    )
  })
  const title =
    'Speed as a multiple of the peer. Blue is faster and orange is slower; the line is the spread.'
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + ROW}" font-family="sans-serif" font-size="12">`,
    `<title>${title}</title><rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="${WIDTH / 2}" y="20" text-anchor="middle">${title}</text>`,
    ...grid,
    ...bars,
    '</svg>\n',
  ].join('\n')
}

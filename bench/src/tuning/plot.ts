import { format } from '../table.js'
import type { Moment, Run } from './simulate.js'

const [WIDTH, LEFT, RIGHT, TOP, PANEL, GAP] = [860, 60, 30, 70, 100, 42]
const BOTTOM = TOP + 3 * PANEL + 2 * GAP
/** Throughput is averaged over each of so many stretches of the run. */
const STRETCHES = 50

type Steps = [ms: number, value: number][]

/** Size, concurrency and throughput over a run. It brings its own background, so it reads the same on a dark page. */
export function drawRun(run: Run, title: string, midway: string): string {
  const xOf = (ms: number): number => Math.round(LEFT + (ms / run.ms) * (WIDTH - LEFT - RIGHT))
  const setting = (name: 'size' | 'concurrency'): Steps =>
    run.moments.map(moment => [moment.ms, moment[name]])
  const panels: [string, Steps][] = [
    ['Size', setting('size')],
    ['Concurrency', setting('concurrency')],
    ['Items a second', throughput(run)],
  ]
  const total = (run.moments.at(-1) as Moment).delivered
  const change = xOf((run.moments.find(({ delivered }) => delivered >= total / 2) as Moment).ms)
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${BOTTOM + 34}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<title>${title}</title><rect width="100%" height="100%" rx="6" fill="#fff"/>`,
    `<text x="${WIDTH / 2}" y="24" text-anchor="middle" font-size="15">${title}</text>`,
    ...panels.flatMap(([name, steps], index) => drawPanel(name, steps, TOP + index * (PANEL + GAP), xOf)),
    `<path d="M${change} ${TOP - 22}V${BOTTOM}" stroke="#b35900" stroke-dasharray="5 4"/>`,
    `<text x="${change + 6}" y="${TOP - 10}" fill="#b35900">${midway}</text>`,
    ...ticks(run.ms, 8)
      .filter(ms => ms <= run.ms)
      .map(ms => `<text x="${xOf(ms)}" y="${BOTTOM + 20}" text-anchor="middle">${ms / 1000} s</text>`),
    '</svg>\n',
  ].join('\n')
}

function drawPanel(name: string, steps: Steps, top: number, xOf: (ms: number) => number): string[] {
  const marks = ticks(Math.max(...steps.map(([, value]) => value)), 4)
  const yOf = (value: number): number => Math.round(top + PANEL * (1 - value / (marks.at(-1) as number)))
  const changes = steps.filter(([, value], at) => value !== steps[at - 1]?.[1])
  const line = changes.map(([ms, value], at) => (at ? `H${xOf(ms)}V${yOf(value)}` : `M${LEFT} ${yOf(value)}`))
  return [
    `<text x="${LEFT}" y="${top - 10}" font-weight="bold">${name}</text>`,
    ...marks.map(
      mark =>
        `<path d="M${LEFT} ${yOf(mark)}H${WIDTH - RIGHT}" stroke="#ddd"/>` +
        `<text x="${LEFT - 8}" y="${yOf(mark) + 4}" text-anchor="end">${format(mark)}</text>`,
    ),
    `<path d="${line.join('')}H${WIDTH - RIGHT}" fill="none" stroke="#2b7bba" stroke-width="2"/>`,
  ]
}

/** A batch's items count evenly over the time that it took, since big batches would else show as spikes. */
function throughput({ ms: total, moments }: Run): Steps {
  const width = total / STRETCHES
  const delivered = moments.filter(({ trouble }) => !trouble)
  return Array.from({ length: STRETCHES }, (_, index) => {
    const from = index * width
    let items = 0
    for (const { ms, duration, count } of delivered) {
      const overlap = Math.min(ms, from + width) - Math.max(ms - duration, from)
      if (overlap > 0) items += (count * overlap) / duration
    }
    return [from, (items / width) * 1000]
  })
}

/** Round numbers from 0 to `most` or just past it, in at most so many steps. */
function ticks(most: number, steps: number): number[] {
  const unit = 10 ** Math.max(Math.floor(Math.log10(most / steps)), 0)
  const step = unit * ([1, 2, 5].find(factor => unit * factor * steps >= most) ?? 10)
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step)
}

import { bestSetting, runFixed } from './grid.js'
import { type Run, type Scenario, type Setting, simulate } from './simulate.js'

export interface Score {
  seed: number
  best: Setting
  bestMs: number
  auto: Run
  /** Throughput as a share of the best fixed setting's. */
  autoShare: number
  defaultShare: number
}

export async function score(scenario: Scenario): Promise<Score> {
  const best = await bestSetting(scenario)
  const { ms: bestMs } = await runFixed(scenario, best)
  const share = ({ ms, failed }: Run): number => (bestMs / ms) * (1 - failed / scenario.items)
  const defaults = await runFixed(scenario, { size: 100, concurrency: 1 })
  const auto = await simulate(scenario, { size: 'auto', concurrency: 'auto' })
  return { seed: scenario.seed, best, bestMs, auto, autoShare: share(auto), defaultShare: share(defaults) }
}

function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2
}

export const percent = (share: number): string => `${Math.round(share * 100)}%`

export const HEADINGS: string[] = ['Auto', 'Worst seed', 'Defaults', 'Failed', 'Refusals', 'Timeouts']

/** The cells under `HEADINGS`. Failed items are summed over the seeds, and the other figures are medians. */
export function summarize(scores: Score[]): string[] {
  const middle = (pick: (score: Score) => number): number => median(scores.map(pick))
  const worst = scores.reduce((a, b) => (b.autoShare < a.autoShare ? b : a))
  return [
    percent(middle(({ autoShare }) => autoShare)),
    `${percent(worst.autoShare)} (${worst.seed})`,
    percent(middle(({ defaultShare }) => defaultShare)),
    `${scores.reduce((sum, { auto }) => sum + auto.failed, 0)}`,
    `${Math.round(middle(({ auto }) => auto.refusals))}`,
    `${Math.round(middle(({ auto }) => auto.timeouts))}`,
  ]
}

export function conclude(sinks: Score[][]): string {
  const shares = sinks.map(scores => median(scores.map(({ autoShare }) => autoShare)))
  return `The median sink is at ${percent(median(shares))}, and the lowest at ${percent(Math.min(...shares))}.`
}

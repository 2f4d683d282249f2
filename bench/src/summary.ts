import type { Samples } from './rounds.js'
import type { Target } from './suite.js'

export interface Spread {
  median: number
  min: number
  max: number
}

export interface Summary {
  contenders: { name: string; rate: Spread; seconds: Spread; peakBytes?: Spread }[]
  targets: (Target & { ratio: Spread; met?: boolean })[]
}

export function summarize(samples: Samples, targets: Target[], count: number): Summary {
  const series = (name: string, measure: Target['measure']): number[] =>
    (samples[name] ?? []).flatMap(run => (measure === 'memory' ? (run.peakBytes ?? []) : count / run.seconds))

  return {
    contenders: Object.entries(samples).map(([name, runs]) => {
      const peaks = series(name, 'memory')
      return {
        name,
        rate: spread(series(name, 'rate')),
        seconds: spread(runs.map(run => run.seconds)),
        peakBytes: peaks.length > 0 ? spread(peaks) : undefined,
      }
    }),
    targets: targets.map(target => {
      const { of, to, measure, atLeast, atMost } = target
      // Ratios are taken within a round, where both contenders met much the same load.
      const baseline = series(to, measure)
      const ratio = spread(series(of, measure).map((value, round) => value / (baseline[round] as number)))
      if (atLeast === undefined && atMost === undefined) return { ...target, ratio }
      return { ...target, ratio, met: ratio.median >= (atLeast ?? 0) && ratio.median <= (atMost ?? Infinity) }
    }),
  }
}

function spread(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  const median = ((sorted[Math.floor(middle)] as number) + (sorted[Math.ceil(middle)] as number)) / 2
  return { median, min: Math.min(...values), max: Math.max(...values) }
}

import type { Samples } from './rounds.js'
import type { Target } from './suite.js'

export interface Spread {
  median: number
  min: number
  max: number
}

export interface Outcome extends Target {
  ratio: Spread
  met?: boolean
}

export interface Summary {
  contenders: { name: string; rate: Spread; seconds: Spread; peakBytes?: Spread }[]
  targets: Outcome[]
}

export function summarize(samples: Samples, targets: Target[], count: number): Summary {
  const series = (name: string, measure: Target['measure'] = 'rate'): number[] =>
    (samples[name] ?? []).flatMap(
      ({ seconds, peakBytes, lateness, cpu }) =>
        ({ rate: count / seconds, time: seconds, memory: peakBytes, lateness, cpu })[measure] ?? [],
    )

  const medianRate = (name: string): number => spread(series(name)).median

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
    targets: targets.map(({ toBestOf, ...given }) => {
      const target = {
        ...given,
        to: toBestOf?.toSorted((a, b) => medianRate(b) - medianRate(a))[0] ?? given.to,
      }
      const { of, to, measure, atLeast, atMost } = target
      // Ratios are taken within a round, where both contenders met much the same load.
      const baseline = to ? series(to, measure) : []
      const ratio = spread(series(of, measure).map((value, round) => value / (baseline[round] ?? 1)))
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

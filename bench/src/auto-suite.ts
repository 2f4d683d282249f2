import type { Code, Command, Suite } from './suite.js'

/** What is left out has its default. */
export interface Settings {
  size?: number | 'auto'
  concurrency?: number | 'auto'
}

/** Sets tuning against the best of every pair of these fixed settings, and against the defaults unless they take too long. */
export function againstGrid(
  { withDefaults = true, ...grid }: { sizes: number[]; concurrencies: number[]; withDefaults?: boolean },
  contender: (settings: Settings) => Code | Command,
): Pick<Suite, 'contenders' | 'targets'> {
  const fixed = Object.fromEntries(
    grid.sizes.flatMap(size =>
      grid.concurrencies.map(concurrency => [
        `size ${size}, concurrency ${concurrency}`,
        contender({ size, concurrency }),
      ]),
    ),
  )
  return {
    contenders: {
      auto: contender({ size: 'auto', concurrency: 'auto' }),
      ...(withDefaults && { defaults: contender({}) }),
      ...fixed,
    },
    targets: [
      { of: 'auto', toBestOf: Object.keys(fixed), atLeast: 0.75 },
      ...(withDefaults ? [{ of: 'auto', to: 'defaults' }] : []),
    ],
  }
}

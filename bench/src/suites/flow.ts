import { flowContenders } from '../flow-suite.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'map, filter and batch over a generator',
  work: { count: 5_000_000, unit: 'items' },
  rounds: 3,
  contenders: flowContenders(function* (count) {
    for (let n = 0; n < count; n++) yield n
  }),
  targets: [
    { of: 'flow', to: 'naushon', atLeast: 10 },
    ...['oleoduc', 'Readable.map', 'plain loop'].map(to => ({ of: 'flow', to })),
  ],
}

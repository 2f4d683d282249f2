import { flowContenders } from '../flow-suite.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'map, filter and batch over an async generator',
  work: { count: 1_000_000, unit: 'items' },
  rounds: 3,
  contenders: flowContenders(async function* (count) {
    for (let n = 0; n < count; n++) yield n
  }),
  targets: [
    ...['naushon', 'oleoduc', 'Readable.map'].map(to => ({ of: 'flow', to, atLeast: 1 })),
    { of: 'flow', to: 'plain loop' },
  ],
}

import { join } from 'node:path'
import { appendLines } from '../append-lines.js'
import { countOf, onLines } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'lines with ten keys in turn, on the stdin of `cat`, 100,000 at a time',
  work: { count: 2_000_000, unit: 'lines' },
  setUp: ({ dir, count }) =>
    appendLines(join(dir, 'lines'), count, n => `tenant${n % 10} logs/gateway-eu-west/${n}.access\n`),
  contenders: {
    '--key': { ...onLines('batch --size 100000 --key ^\\w+ -- cat'), result: countOf('.access') },
    'no key': { ...onLines('batch --size 100000 -- cat'), result: countOf('.access') },
  },
  targets: [{ of: '--key', to: 'no key', measure: 'time', atMost: 4 }],
}

import { BIN, silent } from '../command-work.js'
import type { Suite } from '../suite.js'

export const suite: Suite = {
  title: 'start-up, on empty input',
  work: { count: 1, unit: 'runs' },
  rounds: 41,
  contenders: {
    batch: silent({ command: () => [process.execPath, BIN, '--', 'cat'] }),
    'node -e 0': silent({ command: () => [process.execPath, '-e', '0'] }),
  },
  targets: [{ of: 'batch', to: 'node -e 0', measure: 'time', atMost: 1.4 }],
}

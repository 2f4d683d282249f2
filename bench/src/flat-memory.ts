import type { Suite, Target } from './suite.js'

type Contenders = Suite['contenders']

/** Peaks differ by a few percent from run to run, as the heap grows in steps. */
const SAME = 1.1

/**
 * Pits each piece of work against itself at a tenth of the size. `make` gets the share of the work to do, and its
 * contender must give a result that is equal for both shares.
 */
export function flatMemory(
  works: Record<string, (share: number) => Contenders[string]>,
): Pick<Suite, 'contenders' | 'targets'> {
  const contenders: Contenders = {}
  const targets: Target[] = []
  for (const [name, make] of Object.entries(works)) {
    contenders[name] = make(1)
    contenders[`${name}, a tenth`] = make(0.1)
    targets.push({ of: name, to: `${name}, a tenth`, measure: 'memory', atMost: SAME })
  }
  return { contenders, targets }
}

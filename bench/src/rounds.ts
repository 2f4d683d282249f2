import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { inspect, isDeepStrictEqual } from 'node:util'
import { type Sample, sampleCode, sampleCommand } from './sample.js'
import type { Suite } from './suite.js'

/** Each contender's samples, in the order of the rounds. */
export type Samples = Record<string, Sample[]>

/** Contenders take turns within each round, so that a slow spell of the machine falls on all of them. */
export async function runRounds(
  suiteName: string,
  suite: Suite,
  count: number,
  rounds: number,
): Promise<Samples> {
  const context = { count, dir: mkdtempSync(join(tmpdir(), 'batch-bench-')) }
  const withMemory = suite.targets.some(target => target.measure === 'memory')
  const samples: Samples = {}
  let first: { name: string; result: unknown } | undefined
  try {
    await suite.setUp?.(context)
    for (let round = 0; round < rounds; round++) {
      for (const [name, contender] of Object.entries(suite.contenders)) {
        const sample = await (typeof contender === 'function'
          ? sampleCode(suiteName, name, context)
          : sampleCommand(name, contender, context, withMemory))
        const result = suite.outcome ? await suite.outcome(context) : sample.result
        if (result === undefined) throw new Error(`${name} gave no result to compare`)
        first ??= { name, result }
        if (!isDeepStrictEqual(result, first.result)) {
          throw new Error(`${name} gave ${inspect(result)}, but ${first.name} gave ${inspect(first.result)}`)
        }
        samples[name] = [...(samples[name] ?? []), sample]
      }
    }
    return samples
  } finally {
    try {
      await suite.tearDown?.(context)
    } finally {
      rmSync(context.dir, { recursive: true, force: true })
    }
  }
}

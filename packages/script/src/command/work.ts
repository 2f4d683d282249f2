import { EXIT, exitForSignal, Signals, say } from '@batch/cli/internal'
import type { BatchContext } from '@batch/core'
import { messageOf } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import type { Setting } from '../compile.js'
import { StepError } from '../errors.js'
import { toScript } from '../script.js'
import { type Answer, type Order, openQueue } from '../steps/dispatch.js'
import { loadFolder } from './folder.js'
import type { CommonFlags } from './run-file.js'

interface WorkFlags extends CommonFlags {
  queue: string
  redis?: string
  concurrency: number
}

export async function work(dir: string, flags: WorkFlags, setting: Setting): Promise<number> {
  const find = loadFolder(dir, setting)
  if (flags.check) return EXIT.ok

  async function handler(items: unknown[], { key, signal }: BatchContext): Promise<Answer> {
    const { script: name, errors } = Object(key) as Order
    const compiled = find(`${name}`.replace(/^\.\//, ''))
    if (!compiled) throw new Error(`the worker's folder has no script ${name}`)
    const answer: Answer = { outputs: [], failures: [] }
    const onFailure = (failures: StepFailure[]): void => {
      for (const { item, error, step } of failures)
        answer.failures.push({ item, message: messageOf(error), step })
    }
    try {
      await toScript(compiled, setting.env, errors)
        .run(items, { onFailure, signal })
        .forEach(output => answer.outputs.push(output))
    } catch (error) {
      // A caller that goes on would lose the rest of this batch, so then the batch as a whole fails.
      if (!(error instanceof StepError) || errors === 'collect') throw error
      onFailure(error.failures)
    }
    return answer
  }

  const queue = await openQueue(flags.queue, flags.redis)
  const signals = new Signals(() => queue.close())
  try {
    await queue.status()
    await queue.work(handler, {
      concurrency: flags.concurrency,
      signal: signals.abort,
      onFailed: ({ index, error }) => say(`batch ${index}: ${error}`),
    }).done
  } catch (error) {
    if (!signals.first) throw error
  } finally {
    signals.close()
    await queue.close()
  }
  return signals.first ? exitForSignal(signals.first) : EXIT.ok
}

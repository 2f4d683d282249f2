import { EXIT, say, untilSignalled, usageError } from '@batch/cli/internal'
import type { BatchContext } from '@batch/core'
import { messageOf } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import type { WorkOptions } from '@batch/queue'
import type { CompileContext } from '../compile.js'
import { StepError } from '../errors.js'
import { type JobKey, type JobResult, openQueue } from '../protocol.js'
import { toScript } from '../script.js'
import { loadFolder } from './folder.js'
import type { CommonFlags } from './run-file.js'

interface WorkFlags extends CommonFlags {
  queue: string
  redis?: string
  concurrency: number
}

export async function work(dir: string, flags: WorkFlags, context: CompileContext): Promise<number> {
  if (flags.failed !== undefined)
    throw usageError('--failed belongs with the calling script, to which item errors go back')
  const find = loadFolder(dir, context)
  if (flags.check) return EXIT.ok

  async function handler(items: unknown[], { key, signal }: BatchContext): Promise<JobResult> {
    const { script: name, errors } = Object(key) as JobKey
    const compiled = find(`${name}`.replace(/^\.\//, ''))
    if (!compiled) throw new Error(`the worker's folder has no script ${name}`)
    const answer: Required<JobResult> = { outputs: [], failures: [], leftOut: [] }
    const note = (failures: StepFailure[], collected: boolean): void => {
      for (const { item, error, step } of failures)
        answer.failures.push({ item, message: messageOf(error), step, collected })
    }
    const onLeftOut = (failures: StepFailure[]): void => {
      for (const { item, error, step } of failures)
        answer.leftOut.push({ item, message: messageOf(error), step })
    }
    try {
      await toScript(compiled, { errors, onLeftOut })
        .run(items, { onFailure: failures => note(failures, true), signal })
        .forEach(output => answer.outputs.push(output))
    } catch (error) {
      // A caller that goes on would lose the rest of this batch, so then the batch as a whole fails.
      if (!(error instanceof StepError) || errors === 'collect') throw error
      note(error.failures, false)
    }
    return answer
  }

  const queue = await openQueue(flags.queue, flags.redis)
  const options: WorkOptions = {
    concurrency: flags.concurrency,
    onFailed: ({ index, error }) => say(`batch ${index}: ${error}`),
  }
  try {
    await queue.status()
    return (await untilSignalled(signal => queue.work(handler, { ...options, signal }))) ?? EXIT.ok
  } finally {
    await queue.close()
  }
}

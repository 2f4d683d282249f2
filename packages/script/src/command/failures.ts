import { appendFileSync } from 'node:fs'
import { bigAsText, ioError, say } from '@batch/cli/internal'
import { messageOf } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import { describeFailure } from '../errors.js'

/** Takes collected item errors: into the file if there is one, else to stderr. The file is tried at once. */
export function failureLog(file: string | undefined): (failures: StepFailure[]) => void {
  function append(text: string): void {
    try {
      appendFileSync(file as string, text)
    } catch (error) {
      throw ioError(`write ${file}`, error)
    }
  }
  if (file !== undefined) append('')

  return failures => {
    for (const failure of failures) {
      const { step, error, item } = failure
      if (file === undefined) say(describeFailure(failure))
      else append(`${JSON.stringify({ step, error: messageOf(error), item }, bigAsText)}\n`)
    }
  }
}

import { checkOwnFiles, LineFile, say } from '@batch/cli/internal'
import { messageOf, stringifyJson } from '@batch/core/internal'
import type { StepFailure } from '@batch/flow'
import { describeFailure } from '../errors.js'

/** Takes collected item errors: into the file if there is one, else to stderr. The file is opened at once. */
export function failureLog(path: string | undefined): (failures: StepFailure[]) => void {
  checkOwnFiles({ failed: path })
  const file = path === undefined ? undefined : new LineFile(path)

  return failures => {
    for (const failure of failures) {
      const { step, error, item } = failure
      if (!file) say(describeFailure(failure))
      else file.appendLines([Buffer.from(`${stringifyJson({ step, error: messageOf(error), item })}\n`)])
    }
  }
}

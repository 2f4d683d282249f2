import type { AttemptEvent } from '@batch/core'
import type { Format } from '../batches/format/format.js'
import { countOf, type Span } from '../input/span.js'
import type { CommandFailed } from '../target/command/runner.js'
import type { Target } from '../target/target.js'
import type { AppendFile } from './append-file.js'

/** Writes one JSON line for each attempt. */
export function logAttempts(
  file: AppendFile,
  { limits }: Format,
  target: Target,
): (event: AttemptEvent<Span>) => void {
  return ({ index, attempt, key, items, reason, duration, error }) => {
    const failure = error as CommandFailed | undefined
    const exitStatus = failure ? (failure.status ?? null) : 0
    const entry = {
      time: new Date(),
      index,
      attempt,
      key,
      lines: countOf(items),
      firstLine: items[0]?.number,
      lastLine: items.at(-1)?.last,
      bytes: items.reduce((sum, span) => sum + limits.sizeOf(span), limits.overhead ?? 0),
      reason,
      duration: Math.round(duration),
      status: target.statusOf ? target.statusOf(index) : exitStatus,
      error: failure?.message,
    }
    file.append([Buffer.from(`${JSON.stringify(entry)}\n`)])
  }
}

import { spawnSync } from 'node:child_process'
import { fstatSync, writeSync } from 'node:fs'

export function stdoutIsPipe(): boolean {
  const stats = fstatSync(1)
  return stats.isFIFO() || stats.isSocket()
}

/** Whether whoever read our stdout has left. It writes nothing, and says yes of a pipe that cannot be asked. */
export function readerHasLeft(): boolean {
  if (!stdoutIsPipe()) return false
  try {
    writeSync(1, Buffer.alloc(0))
  } catch {
    return true
  }
  if (fstatSync(1).isSocket()) return false
  // Only polling shows it of a pipe, which Node cannot do and bash can: with no reader, the writing end is "ready".
  const { status } = spawnSync(
    'bash',
    ['--norc', '-c', 'read -t 0 <&3 || exit $((BASH_VERSINFO > 3 ? 3 : 0))'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 1],
      env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
    },
  )
  return status !== 3
}

import { spawnSync } from 'node:child_process'
import { fstatSync, write, writeSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { exitForSignal, Fatal, ioError } from '../process/exit.js'
import { aroundStatus } from '../process/say.js'

const writeSome = promisify(write)

/** What to print on stdout and on stderr. */
type Printout = readonly [stdout: Iterable<Buffer>, stderr: Iterable<Buffer>]

/** Whoever read our output has left, as `head` does. Like any filter, we end quietly then. */
export function readerGone(): Fatal {
  return new Fatal(exitForSignal('SIGPIPE'), '')
}

// Not `process.stdout`: it blocks the whole process on a full pipe, and with it every deadline.
async function writeFully(fd: number, chunk: Buffer): Promise<void> {
  for (let done = 0; done < chunk.length; ) {
    try {
      done += (await writeSome(fd, chunk, done)).bytesWritten
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException
      if (code === 'EPIPE' || code === 'ECONNRESET') throw readerGone()
      if (code !== 'EAGAIN') throw ioError('write the output', error)
      await sleep(1)
    }
  }
}

/** Prints one thing at a time, each whole. */
export class Printer {
  #last: Promise<unknown> = Promise.resolve()

  print([stdout, stderr]: Printout): Promise<void> {
    const printed = this.#last.then(async () => {
      for (const chunk of stdout) await aroundStatus(1, chunk, () => writeFully(1, chunk))
      for (const chunk of stderr) await aroundStatus(2, chunk, () => writeFully(2, chunk))
    })
    this.#last = printed.catch(() => {})
    return printed
  }
}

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

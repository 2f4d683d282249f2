import { type ChildProcess, fork, spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { closeSync, openSync, readFileSync } from 'node:fs'
import { devNull } from 'node:os'
import { join, resolve } from 'node:path'
import type { Command, Context } from './suite.js'

/** One run of one contender. */
export interface Sample {
  seconds: number
  peakBytes?: number
  lateness?: number
  cpu?: number
  result: unknown
}

export async function sampleCode(suiteName: string, name: string, context: Context): Promise<Sample> {
  const child = fork(new URL('contender.js', import.meta.url), [suiteName, name, JSON.stringify(context)], {
    serialization: 'advanced',
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  })
  let sample: Sample | undefined
  child.on('message', message => {
    sample = message as Sample
  })
  await succeeded(name, child)
  if (!sample) throw new Error(`${name} exited before it finished its work`)
  return sample
}

export async function sampleCommand(
  name: string,
  { command, stdin, result = hash }: Command,
  context: Context,
  withMemory: boolean,
): Promise<Sample> {
  // Output goes to a file, so that this process does no work while the clock runs.
  const outputPath = join(context.dir, '.stdout')
  const memoryPath = join(context.dir, '.memory')
  const argv = command(context)
  if (withMemory) argv.unshift('time', '--format=%M', `--output=${memoryPath}`)
  const input = openSync(stdin ? resolve(context.dir, stdin) : devNull, 'r')
  const output = openSync(outputPath, 'w')
  try {
    const start = performance.now()
    await succeeded(
      name,
      spawn(argv[0], argv.slice(1), { cwd: context.dir, stdio: [input, output, 'inherit'] }),
    )
    return {
      seconds: (performance.now() - start) / 1000,
      peakBytes: withMemory ? Number(readFileSync(memoryPath, 'utf8')) * 1024 : undefined,
      result: await result(readFileSync(outputPath), context),
    }
  } finally {
    closeSync(input)
    closeSync(output)
  }
}

async function succeeded(name: string, child: ChildProcess): Promise<void> {
  const [status, signal] = await once(child, 'close').catch(error => {
    throw new Error(`${name} needs \`${child.spawnfile}\`, which could not be run (${error.code})`)
  })
  if (status !== 0) throw new Error(`${name} ended with ${signal ?? `status ${status}`}`)
}

// Empty output gives no result: commands that print nothing would agree whatever they did.
function hash(stdout: Buffer): string | undefined {
  return stdout.length > 0 ? createHash('sha256').update(stdout).digest('hex') : undefined
}

import { checkStdout, EXIT, Printer, say, stdinStream, usageError } from '@batch/cli/internal'
import type { StepFailure } from '@batch/flow'
import { type CompileContext, compileFile } from '../compile.js'
import { StepError } from '../errors.js'
import { toOutput, toScript } from '../script.js'
import { failureLog } from './failures.js'
import { listSteps } from './list.js'

export interface CommonFlags {
  check?: boolean
  failed?: string
}

/** Steps that would take chunks for items, and not complain. */
const FOR_ITEMS = new Set(
  'dump exchange group ignore pack remove replace shift toCsv truncate validate'.split(' '),
)

export async function runFile(
  path: string | undefined,
  flags: CommonFlags & { list?: boolean },
  context: CompileContext,
): Promise<number> {
  const printer = new Printer()
  const print = (chunk: Buffer): Promise<void> => printer.print([[chunk], []])
  if (flags.list) return print(Buffer.from(listSteps(context.steps))).then(() => EXIT.ok)
  if (path === undefined) throw usageError('no script given; see --help')
  const compiled = compileFile(path, context)
  if (flags.check) return EXIT.ok
  checkStdout()
  const { name = '', line } = compiled.first ?? {}
  if (FOR_ITEMS.has(name))
    say(`${path}:${line}: [${name}] gets chunks of bytes; is [unpack] or [fromLines] missing?`)

  const log = failureLog(flags.failed)
  let failed = 0
  function onFailure(failures: StepFailure[]): void {
    failed += failures.length
    log(failures)
  }
  // `[validate]` has told stderr already.
  const script = toScript(compiled, { onLeftOut: flags.failed === undefined ? undefined : log })
  try {
    for await (const chunk of toOutput(script.run(stdinStream(), { onFailure }))) await print(chunk)
  } catch (error) {
    if (error instanceof StepError && flags.failed !== undefined) log(error.failures)
    throw error
  }
  if (failed) say(`${failed} ${failed === 1 ? 'item has' : 'items have'} failed`)
  return failed ? EXIT.failed : EXIT.ok
}

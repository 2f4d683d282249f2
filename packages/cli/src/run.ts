import { isatty } from 'node:tty'
import { debuglog } from 'node:util'
import { BatchError, type Handler, OversizeError } from '@batch/core'
import { Dispatcher, tracer } from '@batch/core/internal'
import { quote } from './command/quote.js'
import { Runner } from './command/runner.js'
import { BadLine, EXIT, Fatal } from './exit.js'
import type { Flags } from './flags.js'
import { argumentFormat } from './format/arguments.js'
import { plainFormat } from './format/plain.js'
import { stdinHint, TERMINAL_HINT } from './hints.js'
import type { Line } from './input/line.js'
import { Input } from './input/stdin.js'
import { Printer } from './output/printer.js'
import { nameLines, say } from './report.js'

/** Lines into batches, batches into the command. Resolves to the exit code. */
export async function run(flags: Flags, argv: readonly string[]): Promise<number> {
  const { size, bytes, every, idle, concurrency, delimiter } = flags
  const asArguments = flags.args || flags.replace
  const format = asArguments ? argumentFormat(argv, flags.replace, delimiter) : plainFormat(argv, delimiter)
  const input = new Input(flags)
  const printer = new Printer()
  const runner = new Runner(printer, concurrency > 1)

  const handler: Handler<Line> = (lines, { index }) => {
    const hint = !asArguments && index === 0 && stdinHint(argv)
    if (hint) say(hint)
    const invocation = format.build(lines)
    if (!flags.dryRun)
      return runner.run(invocation, { BATCH_INDEX: `${index}`, BATCH_SIZE: `${lines.length}` })
    const note = invocation.stdin ? `  # ${nameLines(lines)} on stdin` : ''
    return printer.print([[Buffer.from(`${invocation.argv.map(quote).join(' ')}${note}\n`)], []])
  }
  // The format's own limits are not the user's, and must not lift the default size.
  const limits = {
    size: size ?? ((bytes ?? every ?? idle) === undefined ? 100 : undefined),
    bytes,
    every,
    idle,
  }
  const dispatcher = new Dispatcher(
    handler,
    { ...limits, ...format.limits, concurrency },
    { trace: tracer(debuglog('batch')), onStop: () => input.stop() },
  )

  if (isatty(0)) say(TERMINAL_HINT)
  let unsent: Line[] = []
  let fault: unknown
  try {
    for await (const lines of input) {
      let at = 0
      try {
        for (; at < lines.length; at++) {
          const line = lines[at] as Line
          if (!dispatcher.hasRoom()) await dispatcher.whenRoom()
          if (format.admit(line)) dispatcher.add(line)
        }
      } catch (error) {
        unsent = lines.slice(at)
        const problem =
          error instanceof OversizeError
            ? `takes ${error.bytes} bytes, over --bytes ${error.limit}`
            : error instanceof BadLine && error.message
        throw problem ? new Fatal(EXIT.io, `line ${unsent.shift()?.number} ${problem}`) : error
      }
    }
  } catch (error) {
    fault = error
  }

  let failed: Line[] = []
  try {
    await dispatcher.flush('end')
  } catch (error) {
    if (!(error instanceof BatchError)) throw error
    fault = error.cause
    failed = error.failed
    unsent = error.unsent.concat(unsent)
  } finally {
    runner.close()
  }
  if (!fault) return EXIT.ok

  const { message, exitCode = EXIT.failed } = fault as Fatal
  if (!message) return exitCode
  say(message)
  if (failed.length) say(`failed: ${nameLines(failed)}`)
  if (unsent.length) say(`read but not sent: ${nameLines(unsent)}`)
  if (!input.ended) say(`any input after line ${input.count} was not sent`)
  return exitCode
}

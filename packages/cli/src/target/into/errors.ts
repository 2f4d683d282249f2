import type { TableLoader } from '@batch/connect/internal'
import { messageOf } from '@batch/core/internal'
import { BadLine, EXIT, Fatal } from '../../process/exit.js'
import { oneLine, say } from '../../process/say.js'

/** connect's messages name its options, mostly as their last words. */
const FLAGS: readonly (readonly [option: RegExp, flag: string])[] = [
  [/the dateOrder option/, '--date-order'],
  [/the decimalComma option/, '--decimal-comma'],
  [/the nullText option/, '--null-text'],
  [/the strict option/, '--allow-rounding'],
  [/the columns option/, '--columns'],
  [/; see the conflictColumns option/, ', which --on-conflict update needs'],
]

/** How servers name the user that they have turned away. */
const LOGIN = /\b(user|role) (["']).*?\2/g

export function inOurWords(error: unknown): string {
  const message = messageOf(error) || Object(error).code || 'the connection has failed'
  return oneLine(FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message))
}

/** connect says so itself, unless the server has done it first. */
export function isMissingTable(error: unknown): boolean {
  const { code, message } = Object(error)
  return code === 'ER_NO_SUCH_TABLE' || code === '42P01' || /^There is no table /.test(message)
}

export function badRow(error: unknown): BadLine {
  const { option } = Object(error)
  const advice = option ? inOurWords(new Error(`; see the ${option} option`)) : ''
  return Object.assign(new BadLine(`is refused: ${inOurWords(error)}${advice}`), { retryable: false })
}

/** A failure that is no row's fault. Unless it is retried or waited out, it stops the load and sets no row aside. */
export function blameless(error: unknown, loader: TableLoader): Fatal {
  if (error instanceof Fatal) return error
  const { name, code } = Object(error)
  if (name === 'TimeoutError')
    return Object.assign(new Fatal(EXIT.failed, 'the database has timed out (see --timeout)'), {
      name,
      retryable: true,
    })
  const fault = loader.faultOf(error)
  const outage = fault === 'passing' || fault === 'blocked'
  const fatal = new Fatal(outage ? EXIT.failed : EXIT.io, inOurWords(error).replace(LOGIN, '$1 ***'))
  const retryable = fault === 'passing' || fault === 'unclear'
  return Object.assign(fatal, { code, outage, retryable, overloaded: loader.capacity.isOverload?.(error) })
}

/** Says connect's warnings as our own, in place of Node, until the returned function is called. */
export function sayWarnings(): () => void {
  const others = process.listeners('warning')
  const onWarning = (warning: Error): void => {
    // Node calls its SQLite experimental, which the user can do nothing about.
    if (warning.name !== 'ExperimentalWarning') say(inOurWords(warning))
  }
  process.removeAllListeners('warning').on('warning', onWarning)
  return () => {
    process.off('warning', onWarning)
    for (const listener of others) process.on('warning', listener)
  }
}

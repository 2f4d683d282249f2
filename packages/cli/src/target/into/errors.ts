import type { TableLoader } from '@batch/connect/internal'
import { messageOf } from '@batch/core/internal'
import { BadLine, EXIT, Fatal } from '../../process/exit.js'
import { oneLine } from '../../process/say.js'

/** connect's messages name its options. */
const FLAGS: readonly (readonly [option: RegExp, flag: string])[] = [
  [/(?:the )?\bdateOrder\b(?: option)?/g, '--date-order'],
  [/(?:the )?\bdecimalComma\b(?: option)?/g, '--decimal-comma'],
  [/(?:the )?\bnullText\b(?: option)?/g, '--null-text'],
  [/the strict option/g, 'a load without --allow-rounding'],
  [/the columns option/g, '--columns'],
  [/; see the conflictColumns option/g, ', which --on-conflict update needs'],
]

/** How servers name the user that they have turned away. */
const LOGIN = /\b(user|role) (["']).*?\2/g

export function inOurWords(error: unknown): string {
  const message = messageOf(error) || Object(error).code || 'the connection has failed'
  return oneLine(FLAGS.reduce((text, [option, flag]) => text.replace(option, flag), message))
}

export function badRow(error: unknown): BadLine {
  return Object.assign(new BadLine(`is refused: ${inOurWords(error)}`), { retryable: false })
}

/** A failure that is no row's fault. Unless it is retried or waited out, it stops the load and sets no row aside. */
export function blameless(error: unknown, { faultOf, capacity }: TableLoader): Fatal {
  if (error instanceof Fatal) return error
  const { name, code } = Object(error)
  if (name === 'TimeoutError')
    return Object.assign(new Fatal(EXIT.failed, 'the database has timed out (see --timeout)'), {
      name,
      retryable: true,
    })
  const fault = faultOf(error)
  const outage = fault === 'passing' || fault === 'blocked'
  const fatal = new Fatal(outage ? EXIT.failed : EXIT.io, inOurWords(error).replace(LOGIN, '$1 ***'))
  const retryable = fault === 'passing' || fault === 'unclear'
  return Object.assign(fatal, { code, outage, retryable, overloaded: capacity.isOverload?.(error) })
}

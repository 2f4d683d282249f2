import { inspect } from 'node:util'
import { list, oneOf, optional, path, text } from '../params.js'
import { pick } from '../values/path.js'
import { perItem } from './per-item.js'
import type { Step } from './step.js'

// Both print to stderr by default, since stdout carries the items.
export const WATCH_STEPS: Record<string, Step> = {
  debug: perItem(
    'Prints each item, or some of its fields',
    { text: optional(text, 'valueOf'), path: list(path, 0), level: optional(oneOf('error', 'log'), 'error') },
    args => () => ({
      each(item, emit, index) {
        const shown = inspect(args.path.length ? pick(item, args.path) : item, {
          depth: null,
          breakLength: Infinity,
        })
        console[args.level]('%s#%d -> %s', args.text, index + 1, shown)
        emit(item)
      },
    }),
  ),

  tracer: perItem(
    'Prints a character for each item, and one at the start and the end',
    { print: optional(text, '.'), first: optional(text, '.'), last: optional(text, '.') },
    ({ print, first, last }) =>
      () => ({
        each(item, emit, index) {
          process.stderr.write(index ? print : first + print)
          emit(item)
        },
        end: () => process.stderr.write(last),
      }),
  ),
}

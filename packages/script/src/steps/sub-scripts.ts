import { flow } from '@batch/flow'
import { fixed, optional, text } from '../params.js'
import { perItem } from './per-item.js'
import { type Step, step } from './step.js'

const SOURCE = { file: optional(text), script: optional(text) }

/** `wrap` gets each output with the milliseconds that it has taken. A failure that ends the sub-script leaves no output. */
const forEachItem = (summary: string, wrap: (data: unknown, time: number) => unknown): Step =>
  perItem(summary, SOURCE, (args, site) => {
    const stage = site.subScript(args)
    return scope => ({
      async each(item, emit) {
        const began = performance.now()
        const outputs = stage(flow([item], { signal: scope.run.signal }), scope)
        for (const output of await outputs.map(data => wrap(data, performance.now() - began)).toArray())
          emit(output)
      },
    })
  })

const parallel = step(
  'Shares the items among copies of a sub-script; order is not kept',
  { ...SOURCE, concurrency: optional(fixed, 4) },
  (args, site) => {
    const stage = site.subScript(args)
    if (args.concurrency > 1000) throw new Error(`concurrency must be at most 1000, got ${args.concurrency}`)
    return (items, scope) =>
      items.through(source => {
        // Each copy takes the next item when it is free. None can close the source for the others.
        const shared = source[Symbol.asyncIterator]()
        const lane = { [Symbol.asyncIterator]: () => ({ next: () => shared.next() }) }
        return flow.merge(...Array.from({ length: args.concurrency }, () => stage(flow(lane), scope)))
      })
  },
)

export const SUB_SCRIPT_STEPS: Record<string, Step> = {
  delegate: step('Puts all the items through one run of a sub-script', SOURCE, (args, site) =>
    site.subScript(args),
  ),
  spawn: forEachItem('Runs a sub-script anew for each item', data => data),
  time: forEachItem('As spawn, but gives { data, time } in milliseconds', (data, time) => ({
    data,
    time: Math.round(time),
  })),
  parallel,
}

import { StepError } from '../errors.js'
import type { Args, Params } from '../params.js'
import type { Scope } from '../run.js'
import { CACHE_PARAMS, caching } from './cache.js'
import { type Emit, type ItemHandler, STOP, type Step, type StepSite, step } from './step.js'

/** Such a step can be cached, and so takes the parameters for that too. */
export function perItem<P extends Params>(
  summary: string,
  params: P,
  build: (args: Args<P>, site: StepSite) => (scope: Scope) => ItemHandler,
): Step {
  return step(summary, { ...params, ...CACHE_PARAMS }, (args, site) => {
    const start = build(args as Args<P>, site)
    const cached = caching(args as Args<typeof CACHE_PARAMS>)

    const failStep = (error: unknown): never => {
      throw new StepError([{ item: undefined, error, step: site.label }])
    }

    return (items, scope) => {
      let handler: ItemHandler
      try {
        handler = start(scope)
      } catch (error) {
        return failStep(error)
      }
      const end = async (emit: Emit): Promise<unknown> => handler.end?.(emit)
      const each = cached(handler.each, scope.run)
      return items
        .accumulate<unknown, unknown>({
          start: () => undefined,
          add: (_, item, emit, index) => each(item, emit, index),
          end: (_, emit) => handler.end && end(emit).catch(failStep),
        })
        .takeWhile(output => output !== STOP)
    }
  })
}

/** A step that makes one item of each. */
export function mapping<P extends Params>(
  summary: string,
  params: P,
  build: (args: Args<P>) => (item: unknown, env: Scope['env']) => unknown,
): Step {
  return perItem(summary, params, args => {
    const transform = build(args)
    return ({ env }) => ({ each: (item, emit) => emit(transform(item, env)) })
  })
}

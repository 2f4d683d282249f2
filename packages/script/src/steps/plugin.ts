import { callback, callbacks, invalid } from '@batch/core/internal'
import { lookUp } from '../nearest.js'
import {
  type Args,
  boolean,
  duration,
  list,
  number,
  optional,
  type Param,
  type Params,
  required,
  text,
  value,
} from '../params.js'
import type { Getter } from '../values/expression.js'
import { CACHE_PARAMS } from './cache.js'
import { perItem } from './per-item.js'
import type { ParamDefinition, StepDefinition } from './plugin-definition.js'
import { startPlugin } from './plugin-run.js'
import type { Step } from './step.js'

const TYPES = { value, text, number, boolean, duration }

/** Every parameter of a plugin is bound to a function of the item. */
function toParam({
  type = 'value',
  required: needed,
  default: fallback,
  repeats,
}: ParamDefinition): Param<Getter> {
  const kind = lookUp<(typeof TYPES)[typeof type]>('type', type, TYPES) as typeof value
  const param = repeats
    ? list(kind, needed ? 1 : 0)
    : needed
      ? required(kind)
      : optional(kind, fallback as Getter)
  return {
    shown: param.shown,
    bind(given, name, env) {
      const bound = param.bind(given, name, env)
      if (!given.length && fallback !== undefined) return () => fallback
      if (type !== 'value' || !bound) return () => bound
      return Array.isArray(bound) ? (item, scope) => bound.map(get => get(item, scope)) : bound
    },
  }
}

export function fromPlugin(name: string, given: StepDefinition | StepDefinition['each']): Step {
  const plugin = typeof given === 'function' ? { each: given } : given
  if (Object(plugin) !== plugin) invalid(`The step ${name}`, 'a function, or an object with each', given)
  callback(`${name}.each`, plugin.each)
  callbacks({ [`${name}.start`]: plugin.start, [`${name}.end`]: plugin.end })
  const declared = plugin.params && Object.entries(plugin.params).map(([key, param]) => [key, toParam(param)])
  const isOwn = (key: string): boolean => !Object.hasOwn(CACHE_PARAMS, key)
  const taken = declared?.find(([key]) => !isOwn(key as string))
  if (taken) throw new TypeError(`The step ${name} cannot declare ${taken[0]}, which every plugin has`)

  const { summary, build } = perItem(plugin.summary ?? '', {} as Params, (args: Args<Params>) => {
    const getters = Object.entries(args).filter(([key]) => isOwn(key)) as [string, Getter][]
    return scope => startPlugin(plugin, getters, scope)
  })
  const undeclared = (keys: string[]): [string, Param][] =>
    keys.map(key => [key, toParam({ repeats: keys.indexOf(key) < keys.lastIndexOf(key) })])
  return {
    summary,
    build,
    paramsFor: keys => ({ ...Object.fromEntries(declared ?? undeclared(keys)), ...CACHE_PARAMS }),
  }
}

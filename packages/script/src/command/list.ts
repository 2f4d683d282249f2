import { CACHE_PARAMS } from '../steps/cache.js'
import type { Step } from '../steps/step.js'

export function listSteps(steps: Record<string, Step>): string {
  const row = (name: string, shown: string): string => `    ${name.padEnd(15)} ${shown}`
  const lines = Object.entries(steps).flatMap(([name, { summary, paramsFor }]) => {
    const params = paramsFor([])
    const own = Object.entries(params).filter(([key]) => !Object.hasOwn(CACHE_PARAMS, key))
    return [
      `${`[${name}]${params.once ? '*' : ''}`.padEnd(19)} ${summary}`.trimEnd(),
      ...own.map(([key, { shown }]) => row(key, shown)),
    ]
  })
  const common = Object.entries(CACHE_PARAMS).map(([key, { shown }]) => row(key, shown))
  return `${[...lines, '', 'Steps marked * also take:', ...common].join('\n')}\n`
}

import { glimpse } from '../errors.js'
import { list, parsed, path } from '../params.js'
import type { Path } from '../values/path.js'
import { perItem } from './per-item.js'
import { combineRules, type RuleLine, readRules } from './rules.js'
import { paired, type Step } from './step.js'

function toJudge(pairs: [Path, RuleLine][]): (item: unknown) => string | undefined {
  const fields = new Map<string, [Path, RuleLine[]]>()
  for (const [path, line] of pairs)
    fields.set(path.text, [path, [...(fields.get(path.text)?.[1] ?? []), line]])
  const checks = [...fields.values()].map(([path, lines]) => ({ path, check: combineRules(lines) }))
  return item => {
    for (const { path, check } of checks) {
      const value = path.get(item)
      const wanted = check(value)
      if (wanted) return `${path.text} must be ${wanted}, got ${glimpse(value)}`
    }
    return undefined
  }
}

export const validate: Step = perItem(
  'Passes on the items that keep the rules',
  { path: list(path), rule: list(parsed('rules', readRules)) },
  (args, { label }) => {
    const judge = toJudge(paired(args.path, args.rule, 'rule'))
    return ({ errors, run }) => ({
      each(item, emit, index) {
        const fault = judge(item)
        if (!fault) emit(item)
        else if (errors) throw new TypeError(fault)
        else {
          console.error(`${label} left out item ${index + 1}: ${fault}`)
          run.leaveOut([{ item, error: new TypeError(fault), step: label }])
        }
      },
    })
  },
)

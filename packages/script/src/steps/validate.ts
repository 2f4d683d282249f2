import { glimpse } from '../errors.js'
import { list, parsed, path } from '../params.js'
import type { Path } from '../values/path.js'
import { perItem } from './per-item.js'
import { type Check, toCheck } from './rules.js'
import { paired, type Step } from './step.js'

/** Rules that are given for the same path are alternatives. */
function toJudge(pairs: [Path, Check][]): (item: unknown) => string | undefined {
  const fields = new Map<string, [Path, Check[]]>()
  for (const [path, check] of pairs)
    fields.set(path.text, [path, [...(fields.get(path.text)?.[1] ?? []), check]])
  return item => {
    for (const [path, checks] of fields.values()) {
      const value = path.get(item)
      const wanted = checks.map(check => check(value))
      if (wanted.every(Boolean))
        return `${path.text} must be ${[...new Set(wanted)].join(' or ')}, got ${glimpse(value)}`
    }
    return undefined
  }
}

export const validate: Step = perItem(
  'Passes on the items that keep the rules',
  { path: list(path), rule: list(parsed('rules', toCheck)) },
  (args, { label }) => {
    const judge = toJudge(paired(args.path, args.rule, 'rule'))
    return ({ errors }) => ({
      each(item, emit, index) {
        const fault = judge(item)
        if (!fault) emit(item)
        else if (errors) throw new TypeError(fault)
        else console.error(`${label} left out item ${index + 1}: ${fault}`)
      },
    })
  },
)

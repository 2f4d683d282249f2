import { randomInt } from 'node:crypto'
import { list, path, required, text, value } from '../params.js'
import { type Path, pick, withFields } from '../values/path.js'
import { mapping, perItem } from './per-item.js'
import { paired, type Step } from './step.js'

/** Every value is worked out from the item as it came. */
const settingFields = (summary: string, base: (item: unknown) => unknown): Step =>
  mapping(summary, { path: list(path), value: list(value) }, args => {
    const pairs = paired(args.path, args.value, 'value')
    return (item, env) => {
      let result = base(item)
      for (const [path, get] of pairs) result = path.set(result, get(item, env))
      return result
    }
  })

/** Text and lists are shuffled, and the digits of a whole number. Anything else stays. */
function shuffled(given: unknown): unknown {
  if (typeof given === 'string') return (shuffled([...given]) as string[]).join('')
  if (Number.isSafeInteger(given))
    return Math.sign(given as number) * Number(shuffled(`${Math.abs(given as number)}`))
  if (typeof given === 'bigint')
    return given < 0n ? -(shuffled(-given) as bigint) : BigInt(shuffled(`${given}`) as string)
  if (!Array.isArray(given)) return given
  const rest = [...given]
  for (let last = rest.length - 1; last > 0; last--) {
    const other = randomInt(last + 1)
    ;[rest[last], rest[other]] = [rest[other], rest[last]]
  }
  return rest
}

function shuffleFields(item: unknown, paths: Path[]): unknown {
  if (paths.length) {
    const present = paths.filter(path => path.get(item) !== undefined)
    return present.reduce((result, path) => path.set(result, shuffled(path.get(item))), item)
  }
  if (typeof item !== 'object' || !item || Array.isArray(item)) return shuffled(item)
  return Object.fromEntries(Object.entries(withFields(item)).map(([key, each]) => [key, shuffled(each)]))
}

export const FIELD_STEPS: Record<string, Step> = {
  assign: settingFields('Sets fields', item => item),
  replace: settingFields('Makes a new object of some fields', () => ({})),
  keep: mapping('Keeps only some fields', { path: list(path) }, args => item => pick(item, args.path)),
  exchange: mapping('Replaces the item by a value', { value: required(value) }, args => args.value),
  shuffle: mapping(
    'Scrambles some fields, or all',
    { path: list(path, 0) },
    args => item => shuffleFields(item, args.path),
  ),

  extract: perItem(
    'Gives the value of each field, unless it is null or missing',
    { path: list(path) },
    args => () => ({
      each(item, emit) {
        for (const path of args.path) {
          const found = path.get(withFields(item))
          if (found !== undefined && found !== null) emit(found)
        }
      },
    }),
  ),

  env: perItem(
    'Sets variables for env(), from the first item',
    { path: list(text), value: list(value) },
    args => {
      const pairs = paired(args.path, args.value, 'value')
      return ({ env }) => {
        let isSet = false
        return {
          each(item, emit) {
            if (!isSet) for (const [name, get] of pairs) env[name] = get(item, env)
            isSet = true
            emit(item)
          },
        }
      }
    },
  ),
}

// What becomes of a value on its way into a column, for all three databases: what the options make of text, and
// what is done about a value that the database would change.
import { inspect, types } from 'node:util'
import { ValueError } from '../errors.js'
import { dateReader } from './date-text.js'
import { booleanReader, moneyReader, numberReader } from './number-text.js'
import type { ValueSettings } from './value-options.js'
import type { ColumnType, Objection, ValueReader } from './value-reader.js'

export interface ValueRule {
  /** The source of a regular expression for text that `apply` leaves alone, as a whole value or a CSV field. */
  readonly plain: string
  /** Gives what to store. It throws a `RowError` for a bad row, and any other error to stop the work. */
  apply(value: unknown): unknown
}

/** A character that cannot end a CSV field. */
const IN_FIELD = '[^",;|\\x00-\\x1f\\x7f-\\uffff]'
const AS_IT_IS: ValueReader = { plain: `${IN_FIELD}+`, read: text => text }

const escapeRegExp = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')

function readerFor(type: ColumnType, settings: ValueSettings): ValueReader | undefined {
  switch (type.kind) {
    case 'number':
      return numberReader(type, settings)
    case 'money':
      return moneyReader(type, settings)
    case 'boolean':
      return booleanReader(type, settings)
    case 'day':
    case 'wallTime':
    case 'instant':
      return dateReader(type, settings)
    default:
      return undefined
  }
}

function toRule(column: string, type: ColumnType, settings: ValueSettings): ValueRule | undefined {
  if (type.kind === 'text') return undefined
  const { strict } = settings
  const nullText = strict && type.takesAnyText ? ['', ...settings.nullText] : settings.nullText
  const reader = readerFor(type, settings) ?? (nullText.length ? AS_IT_IS : undefined)
  if (!reader) return undefined

  const notNull = nullText.length ? `(?!(?:${nullText.map(escapeRegExp).join('|')})(?!${IN_FIELD}))` : ''
  const plain = `${notNull}(?:${reader.plain})`
  const ordinary = new RegExp(`^${plain}$`)
  let hasWarned = false

  function report(value: unknown, { problem, option, kind }: Objection): void {
    const isTolerated = !strict && kind !== 'invalid'
    if (isTolerated && hasWarned) return
    const words = `is ${inspect(value, { maxStringLength: 40 })}, ${problem}`
    if (!isTolerated && kind !== 'ambiguous') throw Object.assign(new ValueError(column, words), { option })
    const error = Object.assign(new Error(`A value of '${column}' ${words}; see the ${option} option`), {
      code: kind === 'ambiguous' ? 'ERR_AMBIGUOUS_VALUE' : 'ERR_CHANGED_VALUE',
      option,
    })
    if (!isTolerated) throw error
    hasWarned = true
    process.emitWarning(Object.assign(error, { name: 'Warning' }))
  }

  return {
    plain,
    apply(value) {
      if (typeof value === 'string') {
        if (ordinary.test(value)) return value
        return nullText.includes(value) ? null : reader.read(value, objection => report(value, objection))
      }
      if (typeof value === 'number' || typeof value === 'bigint' || types.isDate(value))
        reader.check?.(value, objection => report(value, objection))
      return value
    },
  }
}

/** The rule of each column that needs one. */
export function valueRules(
  columns: readonly (readonly [name: string, type: ColumnType])[],
  settings: ValueSettings,
): Map<string, ValueRule> {
  const rules = new Map<string, ValueRule>()
  for (const [name, type] of columns) {
    const rule = toRule(name, type, settings)
    if (rule) rules.set(name, rule)
  }
  return rules
}

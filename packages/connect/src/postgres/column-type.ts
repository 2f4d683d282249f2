import type { ColumnType } from '../sql/value-reader.js'

/** `declared` is as `format_type` gives it, and `money` is how the session writes an amount of 1. */
export function columnType(declared: string, money: string): ColumnType {
  const [modifier = '', precision = 6, decimals] = /\((\d+)(?:,(-?\d+))?\)/.exec(declared) ?? []
  const name = declared.replace(modifier, '')
  if (/^(smallint|integer|bigint|real|double precision|numeric)$/.test(name))
    return { kind: 'number', scale: decimals ? Number(decimals) : undefined }
  if (name === 'money') {
    const [, mark, zeros = ''] = /1([.,])(0+)/.exec(money) ?? []
    return { kind: 'money', scale: zeros.length, hasDecimalComma: mark === ',' }
  }
  if (name === 'date') return { kind: 'day' }
  const [isTime, stamp, without] = /^time(stamp)? with(out)? time zone$/.exec(name) ?? []
  if (!isTime) return { kind: 'other' }
  return { kind: without ? 'wallTime' : 'instant', scale: Number(precision), hasNoDay: !stamp }
}

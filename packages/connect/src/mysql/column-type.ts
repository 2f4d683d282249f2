import type { ColumnType } from '../sql/value-reader.js'

/** `declared` is as SHOW COLUMNS gives it. */
export function columnType(declared: string, isJson: boolean, timezone?: string): ColumnType {
  const [, name = '', size, decimals] = /^(\w+)(?:\((\d+)(?:,(\d+))?\))?/.exec(declared) ?? []
  const time = { scale: Number(size ?? 0), timezone }
  if (name === 'tinyint' && size === '1') return { kind: 'boolean' }
  if (/^((tiny|small|medium|big)?int|decimal|float|double)$/.test(name))
    return { kind: 'number', scale: decimals ? Number(decimals) : undefined }
  if (name === 'year') return { kind: 'number', scale: 0 }
  if (name === 'date') return { kind: 'day', timezone }
  if (name === 'timestamp') return { kind: 'instant', ...time }
  if (name === 'datetime' || name === 'time') return { kind: 'wallTime', hasNoDay: name === 'time', ...time }
  return { kind: !isJson && /(char|text)$/.test(name) ? 'text' : 'other' }
}

import { checkOptions, invalid, nameList } from '@batch/core/internal'
import type { SinkOptions } from '../payload.js'
import { toValueSettings, type ValueOptions, type ValueSettings } from './value-options.js'

/** `'table'`, `'schema.table'`, or the parts as an array, for names that hold a dot. */
export type TableName = string | readonly string[]

export interface TableOptions<T> extends SinkOptions<T>, ValueOptions {
  /** The only keys that a row may have. With it, a row may also be an array. Default: the table's columns. */
  columns?: readonly string[] | undefined
  /** What a row does whose unique key is taken: fail (the default), replace the stored values, or nothing. */
  onConflict?: 'error' | 'update' | 'ignore' | undefined
  /** The unique key that `onConflict` is about. Default: the primary key for `'update'`, any for `'ignore'`. */
  conflictColumns?: readonly string[] | undefined
}

/** Where rows go, after checking. */
export interface Target {
  parts: readonly string[]
  /** Quoted, with its schema. */
  sql: string
  quote(name: string): string
  /** What the database makes of a column's name, if it does not keep it whole. */
  storedName?(name: string): string
  columns: readonly string[] | undefined
  onConflict: 'error' | 'update' | 'ignore'
  conflictColumns: readonly string[] | undefined
  values: ValueSettings
}

const ALIASES = {
  columns: ['fields'],
  onConflict: ['upsert', 'onDuplicate'],
  conflictColumns: ['conflictTarget', 'conflictKeys'],
  dateOrder: ['dateFormat', 'dateStyle', 'dayFirst'],
  decimalComma: ['decimalSeparator'],
  nullText: ['nullValues', 'nullString', 'naValues'],
}

function names<Given extends readonly string[] | undefined>(option: string, given: Given): Given {
  nameList(option, given)
  return given?.includes('') ? invalid(option, 'one or more names', given) : given
}

export function toTarget<T>(table: TableName, options: TableOptions<T>, mark: '"' | '`'): Target {
  checkOptions(options, ALIASES)
  const { columns, onConflict = 'error', conflictColumns } = options
  const parts = names('table', typeof table === 'string' ? table.split('.') : (table ?? []))
  const quote = (name: string): string => mark + name.replaceAll(mark, mark + mark) + mark
  if (parts.length > 2) invalid('table', 'a name, or a schema and a name', table)
  if (!['error', 'update', 'ignore'].includes(onConflict))
    invalid('onConflict', "'error', 'update' or 'ignore'", onConflict)
  if (conflictColumns && onConflict === 'error')
    invalid('onConflict', 'given with conflictColumns', options.onConflict)
  return {
    parts,
    sql: parts.map(quote).join('.'),
    quote,
    columns: names('columns', columns),
    onConflict,
    conflictColumns: names('conflictColumns', conflictColumns),
    values: toValueSettings(options),
  }
}

/** The keys that a row may have, given the columns that the database says the table has. */
export function allowedColumns(target: Target, stored: readonly string[]): Set<string> {
  if (!stored.length) throw new Error(`There is no table ${target.sql}`)
  const unknown = [target.columns ?? [], target.conflictColumns ?? []]
    .flat()
    .find(name => !stored.includes(name))
  if (unknown) throw new Error(`${target.sql} has no column '${unknown}'`)
  return new Set(target.columns ?? stored)
}

export function conflictKey(target: Target, primaryKey: readonly string[]): readonly string[] {
  const key = target.conflictColumns ?? primaryKey
  if (key.length || target.onConflict !== 'update') return key
  throw new Error(`${target.sql} has no primary key to update by; see the conflictColumns option`)
}

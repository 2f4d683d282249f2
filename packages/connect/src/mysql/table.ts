import type { Connection } from 'mysql2'
import { allowedColumns, type Target } from '../sql/target.js'
import { query } from './lease.js'

/** The types that take a value differently. All but these take a number best as its digits. */
export type ColumnKind = 'json' | 'integer' | 'bit' | 'numeric' | 'other'

export interface Table {
  allowed: Set<string>
  kinds: Map<string, ColumnKind>
  /** The columns that the server works out itself. */
  generated: Set<string>
  /** The columns without which no row can be inserted. */
  required: string[]
  /** The columns of each unique key, the primary one first. */
  keys: string[][]
  /** False for an engine that keeps what a failed statement has written, such as MyISAM. */
  rollsBack: boolean
  maxPacket: number
}

type Column = Record<'Field' | 'Type' | 'Null' | 'Extra', string> & { Default: unknown }
type KeyPart = Record<'Key_name' | 'Column_name', string> & { Non_unique: unknown }

const NOT_PERMITTED = 1142

/** Unlike information_schema, this also finds a temporary table. It is empty for a view. */
async function definitionOf(connection: Connection, { sql }: Target): Promise<string> {
  try {
    const [row] = await query<Record<string, string>[]>(connection, `SHOW CREATE TABLE ${sql}`)
    return row?.['Create Table'] ?? ''
  } catch (error) {
    if (Object(error).errno === NOT_PERMITTED) return ''
    throw error
  }
}

async function uniqueKeys(connection: Connection, { sql }: Target): Promise<string[][]> {
  const keys = new Map<string, string[]>()
  for (const part of await query<KeyPart[]>(connection, `SHOW KEYS FROM ${sql}`))
    if (!Number(part.Non_unique))
      keys.set(part.Key_name, [...(keys.get(part.Key_name) ?? []), part.Column_name])
  return [...keys.values()]
}

async function rollsBack(connection: Connection, definition: string): Promise<boolean> {
  const name = /^\) ENGINE=(\w+)/m.exec(definition)?.[1]
  if (!name || name === 'InnoDB') return true
  const engines = await query<Record<string, string>[]>(connection, 'SHOW ENGINES')
  return engines.some(({ Engine, Transactions }) => Engine === name && Transactions === 'YES')
}

function kindOf({ Field, Type }: Column, definition: string, { quote }: Target): ColumnKind {
  // MariaDB's JSON is text with this constraint.
  if (Type === 'json' || definition.includes(`json_valid(${quote(Field)})`)) return 'json'
  if (/^(tiny|small|medium|big)?int\b/.test(Type)) return 'integer'
  if (/^bit\b/.test(Type)) return 'bit'
  return /^(float|double|year|date|time)/.test(Type) ? 'numeric' : 'other'
}

const isGenerated = ({ Extra }: Column): boolean => /(VIRTUAL|STORED) GENERATED/.test(Extra)
const isRequired = (column: Column): boolean =>
  column.Null === 'NO' && column.Default === null && !column.Extra

export async function describe(connection: Connection, target: Target): Promise<Table> {
  const columns = await query<Column[]>(connection, `SHOW COLUMNS FROM ${target.sql}`)
  const names = (some: Column[]): string[] => some.map(column => column.Field)
  const definition = await definitionOf(connection, target)
  const [limits] = await query<{ packet: unknown }[]>(connection, 'SELECT @@max_allowed_packet AS packet')
  return {
    allowed: allowedColumns(target, names(columns)),
    kinds: new Map(columns.map(column => [column.Field, kindOf(column, definition, target)])),
    generated: new Set(names(columns.filter(isGenerated))),
    required: names(columns.filter(isRequired)),
    keys: definition ? await uniqueKeys(connection, target) : [],
    rollsBack: await rollsBack(connection, definition),
    maxPacket: Number(limits?.packet),
  }
}

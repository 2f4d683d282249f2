import type { Connection, FieldPacket } from 'mysql2'
import { allowedColumns, type Target } from '../sql/target.js'
import { type ValueRule, valueRules } from '../sql/value-rules.js'
import { columnType } from './column-type.js'
import { query } from './lease.js'
import { withSqlMode } from './sql-mode.js'

/** The types that take a value differently. All but these take a number best as its digits. */
export type ColumnKind = 'json' | 'integer' | 'bit' | 'numeric' | 'other'

export interface Table {
  allowed: Set<string>
  kinds: Map<string, ColumnKind>
  rules: Map<string, ValueRule>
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

/** For a table, and for a column. */
const NOT_PERMITTED = [1142, 1143]

/** Unlike information_schema, this also finds a temporary table. It is empty for a view. */
async function definitionOf(connection: Connection, { sql }: Target): Promise<string> {
  try {
    const show = (): Promise<Record<string, string>[]> => query(connection, `SHOW CREATE TABLE ${sql}`)
    // Modes such as ANSI leave the engine out, and quote names in another way.
    const [row] = await withSqlMode(connection, () => [], show)
    return row?.['Create Table'] ?? ''
  } catch (error) {
    if (NOT_PERMITTED.includes(Object(error).errno)) return ''
    throw error
  }
}

/** MariaDB's JSON is text with a constraint. Behind a view, only the fields of a result tell of it. */
async function jsonFields(connection: Connection, { sql }: Target): Promise<string[]> {
  const fields = await new Promise<FieldPacket[]>((resolve, reject) =>
    connection.query(`SELECT * FROM ${sql} LIMIT 0`, [], (error, _, given) =>
      error && !NOT_PERMITTED.includes(error.errno ?? 0) ? reject(error) : resolve(given ?? []),
    ),
  )
  return fields.filter(field => field.extendedFormat === 'json').map(field => field.name)
}

async function uniqueKeys(connection: Connection, { sql }: Target): Promise<string[][]> {
  const keys = new Map<string, string[]>()
  for (const part of await query<KeyPart[]>(connection, `SHOW KEYS FROM ${sql}`))
    if (!Number(part.Non_unique))
      keys.set(part.Key_name, [...(keys.get(part.Key_name) ?? []), part.Column_name])
  return [...keys.values()]
}

/** An engine that cannot be read, as behind a view, is taken not to. */
async function rollsBack(connection: Connection, definition: string): Promise<boolean> {
  const name = /^\) ENGINE=(\w+)/m.exec(definition)?.[1]
  if (name === 'InnoDB') return true
  const engines = await query<Record<string, string>[]>(connection, 'SHOW ENGINES')
  return engines.some(({ Engine, Transactions }) => Engine === name && Transactions === 'YES')
}

function kindOf({ Field, Type }: Column, isJson: (name: string) => boolean): ColumnKind {
  if (Type === 'json' || isJson(Field)) return 'json'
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
  const jsonNames = definition ? [] : await jsonFields(connection, target)
  const isJson = (name: string): boolean =>
    jsonNames.includes(name) || definition.includes(`json_valid(${target.quote(name)})`)
  const [limits] = await query<{ packet: unknown }[]>(connection, 'SELECT @@max_allowed_packet AS packet')
  const kinds = new Map(columns.map(column => [column.Field, kindOf(column, isJson)]))
  return {
    allowed: allowedColumns(target, names(columns)),
    kinds,
    rules: valueRules(
      columns.map(({ Field, Type }) => [
        Field,
        columnType(Type, kinds.get(Field) === 'json', connection.config.timezone),
      ]),
      target.values,
    ),
    generated: new Set(names(columns.filter(isGenerated))),
    required: names(columns.filter(isRequired)),
    keys: definition ? await uniqueKeys(connection, target) : [],
    rollsBack: await rollsBack(connection, definition),
    maxPacket: Number(limits?.packet),
  }
}

import type { ClientBase } from 'pg'
import {
  allowedColumns,
  conflictKey,
  type TableName,
  type TableOptions,
  type Target,
  toTarget,
} from '../sql/target.js'
import { type ValueRule, valueRules } from '../sql/value-rules.js'
import { columnType } from './column-type.js'

export type ColumnKind = 'json' | 'json array' | 'array' | 'instant' | 'text' | 'other'

export interface Table {
  kinds: Map<string, ColumnKind>
  rules: Map<string, ValueRule>
  allowed: Set<string>
  key: readonly string[]
  /** COPY does not work on views, ignores rules, and is refused under row security. */
  takesCopy: boolean
  /** Whether a row may need another of the same table, by a foreign key or a constraint trigger. */
  rowsDepend: boolean
  /** The columns that are worked out from others. */
  generated: readonly string[]
  /** The ids that are GENERATED ALWAYS. */
  identities: readonly string[]
  /** The columns that may not be null, and have no default. */
  required: readonly string[]
}

// All as text, which the pool's own type parsers leave alone.
const COLUMNS = `
  SELECT attname::text AS name,
    CASE WHEN ARRAY[t.oid, typbasetype] && ARRAY['json[]'::regtype, 'jsonb[]'::regtype]::oid[] THEN 'json array'
      WHEN typcategory = 'A' THEN 'array'
      WHEN typcategory = 'S' THEN 'text'
      WHEN 'timestamptz'::regtype IN (t.oid, typbasetype) THEN 'instant'
      WHEN ARRAY[t.oid, typbasetype] && ARRAY['json'::regtype, 'jsonb'::regtype]::oid[] THEN 'json'
      ELSE 'other' END AS kind,
    CASE typtype WHEN 'd' THEN format_type(typbasetype, typtypmod) ELSE format_type(t.oid, atttypmod) END AS type,
    1::money::text AS money,
    EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'p' AND attnum = ANY (conkey))::text AS key,
    (relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(c.oid))::text AS copy,
    EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND (confrelid = c.oid OR contype = 't'))::text AS tree,
    CASE WHEN attgenerated <> '' THEN 'generated'
      WHEN attidentity = 'a' THEN 'identity'
      WHEN (attnotnull OR typnotnull) AND NOT atthasdef AND attidentity = '' AND typdefault IS NULL THEN 'required'
      END AS role
  FROM pg_class c JOIN pg_attribute ON attrelid = c.oid JOIN pg_type t ON t.oid = atttypid
  WHERE c.oid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
  ORDER BY attnum`

export async function describe(client: ClientBase, target: Target): Promise<Table> {
  const { rows } = await client.query<{
    name: string
    kind: ColumnKind
    type: string
    money: string
    key: string
    copy: string
    tree: string
    role: string | null
  }>(COLUMNS, [target.sql])
  const kinds = new Map(rows.map(({ name, kind }) => [name, kind]))
  const having = (role: string): string[] => rows.flatMap(row => (row.role === role ? row.name : []))
  return {
    kinds,
    rules: valueRules(
      rows.map(({ name, type, kind, money }) => [name, kind === 'text' ? { kind } : columnType(type, money)]),
      target.values,
    ),
    allowed: allowedColumns(target, [...kinds.keys()]),
    key: conflictKey(
      target,
      rows.flatMap(({ name, key }) => (key === 'true' ? name : [])),
    ),
    takesCopy: rows[0]?.copy === 'true',
    rowsDepend: rows[0]?.tree === 'true',
    generated: having('generated'),
    identities: having('identity'),
    required: having('required'),
  }
}

const MOST_NAME_BYTES = 63

/** The server cuts a longer name, at a whole character. */
function storedName(name: string): string {
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(MOST_NAME_BYTES)).read)
}

export function postgresTarget<T>(table: TableName, options: TableOptions<T>): Target {
  return { ...toTarget(table, options, '"'), storedName }
}

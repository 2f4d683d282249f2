import type { ClientBase } from 'pg'
import { allowedColumns, conflictKey, type Target } from '../sql/target.js'

export type ColumnKind = 'json' | 'json array' | 'array' | 'instant' | 'text' | 'other'

export interface Table {
  kinds: Map<string, ColumnKind>
  allowed: Set<string>
  key: readonly string[]
  /** COPY does not work on views, ignores rules, and is refused under row security. */
  takesCopy: boolean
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
    EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'p' AND attnum = ANY (conkey))::text AS key,
    (relkind IN ('r', 'p') AND NOT relhasrules AND NOT row_security_active(c.oid))::text AS copy
  FROM pg_class c JOIN pg_attribute ON attrelid = c.oid JOIN pg_type t ON t.oid = atttypid
  WHERE c.oid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
  ORDER BY attnum`

export async function describe(client: ClientBase, target: Target): Promise<Table> {
  const { rows } = await client.query<{ name: string; kind: ColumnKind; key: string; copy: string }>(
    COLUMNS,
    [target.sql],
  )
  const kinds = new Map(rows.map(({ name, kind }) => [name, kind]))
  return {
    kinds,
    allowed: allowedColumns(target, [...kinds.keys()]),
    key: conflictKey(
      target,
      rows.flatMap(({ name, key }) => (key === 'true' ? name : [])),
    ),
    takesCopy: rows[0]?.copy === 'true',
  }
}

import { addPlace, RowError } from '../errors.js'
import type { Run } from '../sql/runs.js'
import type { Target } from '../sql/target.js'
import { atomically, isDataFault, prepare, type Sqlite, type Statement, withRollback } from './database.js'
import { toStored } from './values.js'

/** Each trial finds one more generation below a bad row, and costs as much as the whole batch. */
const MOST_TRIALS = 32

/**
 * Finds the bad rows of a batch, by position, in trials that leave nothing stored. It is for a table that refers to
 * itself, where plain halving would blame a row whose parent is in a later half. The result may be incomplete.
 */
export function findBadRows<T>(
  db: Sqlite,
  items: readonly T[],
  { write, checkParents }: Record<'write' | 'checkParents', (item: T) => void>,
): Map<number, unknown> {
  const errors = new Map<number, unknown>()

  function tryEach(step: (item: T) => void): void {
    for (const [at, item] of items.entries()) {
      try {
        if (!errors.has(at)) step(item)
      } catch (error) {
        if (!isDataFault(error)) throw error
        errors.set(at, error)
      }
    }
  }

  for (let trial = 0, before = -1; trial < MOST_TRIALS && errors.size > before; trial++) {
    before = errors.size
    withRollback(db, () => {
      tryEach(item => atomically(db, () => write(item)))
      tryEach(checkParents)
    })
  }
  return errors
}

interface Part {
  id: number | bigint
  parent: string
  column: string
  parentColumn: string
}

/** A key that names no column of its parent means the primary key. */
const PARTS = `SELECT id, "table" AS parent, "from" AS "column",
    coalesce("to", (SELECT name FROM pragma_table_info(f."table", ?) WHERE pk = f.seq + 1)) AS parentColumn
  FROM pragma_foreign_key_list(?, ?) f, pragma_foreign_keys WHERE foreign_keys`

/** The foreign keys that SQLite enforces on a table. It checks a deferred one at the commit, and names no row. */
export class ForeignKeys {
  readonly refersToItself: boolean
  readonly #keys: { columns: string[]; findParent: Statement }[]

  constructor(db: Sqlite, { parts: name, quote }: Target) {
    const [table = '', schema = null] = name.toReversed()
    const parts = prepare(db, PARTS).all(schema, table, schema) as Part[]
    this.refersToItself = parts.some(({ parent }) => parent.toLowerCase() === table.toLowerCase())
    this.#keys = [...new Map(parts.map(({ id, parent }) => [id, parent]))].map(([id, parent]) => {
      const own = parts.filter(part => part.id === id)
      const from = (schema ? [schema, parent] : [parent]).map(quote).join('.')
      const where = own.map(({ parentColumn }) => `${quote(parentColumn)} = ?`).join(' AND ')
      return {
        columns: own.map(({ column }) => column),
        findParent: prepare(db, `SELECT 1 FROM ${from} WHERE ${where}`),
      }
    })
  }

  /** Throws if a row names a parent that is not stored. `key` names the row in the error. */
  check({ columns, rows }: Run, key: readonly string[]): void {
    for (const row of rows) {
      for (const { columns: names, findParent } of this.#keys) {
        const values = names.map(name => toStored(row[columns.indexOf(name)] ?? null, name))
        if (values.includes(null) || findParent.all(...values).length) continue
        const error = Object.assign(new RowError('FOREIGN KEY constraint failed'), {
          code: 'SQLITE_CONSTRAINT_FOREIGNKEY',
        })
        throw addPlace(error, { columns, row, key, column: names.length === 1 ? names[0] : undefined })
      }
    }
  }
}

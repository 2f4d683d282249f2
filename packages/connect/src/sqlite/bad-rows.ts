import { addPlace, RowError } from '../errors.js'
import type { Run } from '../sql/runs.js'
import type { Target } from '../sql/target.js'
import {
  atomically,
  isDataFault,
  isInTransaction,
  prepare,
  type Sqlite,
  type Statement,
  withRollback,
} from './database.js'
import { toStored } from './values.js'

/** Each trial finds one more generation below a bad row, and costs as much as the whole batch. */
const MOST_TRIALS = 32

/**
 * Finds the bad rows of a batch, by position and in order, in trials that leave nothing stored. Under a deferred key,
 * a row may come before its parent. Where the trials do not suffice, a last one asks that the parent come first.
 */
export function findBadRows<T>(
  db: Sqlite,
  items: readonly T[],
  { write, checkParents }: Record<'write' | 'checkParents', (item: T) => void>,
): Map<number, Error> {
  const errors = new Map<number, Error>()

  /** False if a row has ended the transaction, as one does under ON CONFLICT ROLLBACK. */
  function tryEach(step: (item: T) => void): boolean {
    for (const [at, item] of items.entries()) {
      try {
        if (!errors.has(at)) atomically(db, () => step(item))
      } catch (thrown) {
        const hasEnded = !isInTransaction(db)
        const error = hasEnded ? Object(thrown).cause : thrown
        if (!isDataFault(error)) throw error ?? thrown
        errors.set(at, error)
        if (hasEnded) return false
      }
    }
    return true
  }

  /** Whether it found more bad rows. */
  function trial(...steps: ((item: T) => void)[]): boolean {
    const before = errors.size
    for (let isWhole = false; !isWhole; ) isWhole = withRollback(db, () => steps.every(tryEach))
    return errors.size > before
  }

  let trials = 0
  while (trials < MOST_TRIALS && trial(write, checkParents)) trials++
  if (trials === MOST_TRIALS)
    trial(item => {
      write(item)
      checkParents(item)
    })
  return new Map([...errors].sort(([one], [other]) => one - other))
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

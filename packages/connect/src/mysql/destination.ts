import { invalid } from '@batch/core/internal'
import type { Connection, Pool } from 'mysql2'
import { isOutage } from '../errors.js'
import type { Capacity } from '../faults.js'
import { type TableName, type TableOptions, type Target, toTarget } from '../sql/target.js'
import type { Lease } from '../sql/transaction.js'
import { faultOf, isClosed, isOverload } from './faults.js'
import { connectionsOf, isPool, leaseToWrite, type Mysql, toCallbackApi } from './lease.js'
import { describe, type Table } from './table.js'

/** The table that a writer or a loader fills, and the connections to it. */
export class Destination<T> {
  readonly target: Target
  readonly capacity: Capacity
  readonly #db: Pool | Connection
  #table: Table | undefined

  constructor(pool: Mysql, table: TableName, options: TableOptions<T>) {
    const db = toCallbackApi(pool)
    this.#db = db
    this.target = toTarget(table, options, '`')
    this.capacity = { atOnce: connectionsOf(db), isOverload, ...(!isPool(db) && { isClosed }) }
    if (options.conflictColumns)
      invalid('conflictColumns', 'left out, as MySQL matches every unique key', options.conflictColumns)
  }

  /** A connection, and what the server said of the table at the first call. */
  lease(): Promise<[Lease<Connection>, Table]> {
    return this.leaseWith(async connection => {
      this.#table ??= await describe(connection, this.target)
      return this.#table
    })
  }

  /** A connection, and the result of a request on it. If that fails, the connection is released. */
  async leaseWith<Result>(
    request: (connection: Connection) => Promise<Result>,
  ): Promise<[Lease<Connection>, Result]> {
    const lease = await leaseToWrite(this.#db)
    try {
      return [lease, await request(lease.connection)]
    } catch (error) {
      lease.release(isOutage(faultOf(error)))
      throw error
    }
  }
}

import { byteLength, invalid } from '@batch/core/internal'
import type { BatchWriter } from '@batch/writer'
import type { Connection } from 'mysql2'
import { RowError } from '../errors.js'
import type { Row } from '../reading.js'
import { checkedDate, toJson } from '../row-checks.js'
import { blend, parts, type Run, toRuns } from '../sql/runs.js'
import { insertInto, toValues } from '../sql/statements.js'
import { tableWriter } from '../sql/table-writer.js'
import { allowedColumns, type TableName, type TableOptions, type Target, toTarget } from '../sql/target.js'
import { atomically } from '../sql/transaction.js'
import { faultOf } from './faults.js'
import { ask, lease, type Mysql, unwrap } from './lease.js'

const MOST_PLACEHOLDERS = 65_535
/** Room for a value's type, length and null bit, or for its place in the statement. */
const VALUE_OVERHEAD = 16
/** Room for a packet's header. */
const PACKET_OVERHEAD = 64

interface Table {
  allowed: Set<string>
  maxPacket: number
}

async function describe(connection: Connection, target: Target): Promise<Table> {
  const columns = await ask<{ Field: string }[]>(connection, `SHOW COLUMNS FROM ${target.sql}`)
  const [limits] = await ask<{ packet: unknown }[]>(connection, 'SELECT @@max_allowed_packet AS packet')
  return {
    allowed: allowedColumns(
      target,
      columns.map(column => column.Field),
    ),
    maxPacket: Number(limits?.packet),
  }
}

function toParameter(value: unknown, column: string): unknown {
  if (typeof value === 'bigint') return `${value}`
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new RowError(`The value of '${column}' is ${value}`)
  if (value === null || ['string', 'number', 'boolean', 'undefined'].includes(typeof value)) return value
  if (value instanceof Date) return checkedDate(value, column)
  return ArrayBuffer.isView(value)
    ? Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    : toJson(value, column)
}

/** Not INSERT IGNORE, which would also hide bad values. */
function onDuplicate({ onConflict, quote, sql }: Target, columns: readonly string[]): string {
  if (onConflict === 'error') return ''
  const names = columns.map(quote)
  const changes =
    onConflict === 'update'
      ? names.map(name => `${name} = VALUES(${name})`)
      : `${names[0]} = ${sql}.${names[0]}`
  return ` ON DUPLICATE KEY UPDATE ${changes}`
}

/** Statements differ with their number of rows, so keeping them prepared would use up the server's store. */
function execute(connection: Connection, sql: string, values: unknown[]): Promise<void> {
  const statement = { sql, namedPlaceholders: false }
  return new Promise((resolve, reject) =>
    connection.execute({ ...statement, values }, error => {
      if (!error?.fatal) connection.unprepare(statement as never)
      return error ? reject(error) : resolve()
    }),
  )
}

async function insert(
  connection: Connection,
  target: Target,
  { maxPacket }: Table,
  { columns, rows }: Run,
): Promise<void> {
  const [head, tail] = [insertInto(target, columns), onDuplicate(target, columns)]
  const room = maxPacket - PACKET_OVERHEAD - byteLength(head + tail)
  let used = 0
  const overflows = (row: unknown[], isFirst: boolean): boolean => {
    const bytes = row.reduce<number>((sum, value) => sum + VALUE_OVERHEAD + byteLength(value), 0)
    if (bytes > room)
      throw new RowError(`A row of ${bytes} bytes does not fit in max_allowed_packet (${maxPacket})`)
    used = (isFirst ? 0 : used) + bytes
    return used > room
  }
  const parameters = rows.map(row => row.map((value, at) => toParameter(value, columns[at] as string)))
  for (const part of parts(parameters, Math.floor(MOST_PLACEHOLDERS / columns.length), overflows)) {
    const [list, values] = toValues(part, () => '?')
    await execute(connection, head + list + tail, values)
  }
}

/** A Writable of rows for a table. Each batch is one transaction. A conflict is one on any unique key. */
export function mysqlWriter<T = Row>(
  pool: Mysql,
  table: TableName,
  options: Omit<TableOptions<T>, 'conflictColumns'> = {},
): BatchWriter<T> {
  const db = unwrap(pool)
  const target = toTarget(table, options, '`')
  if (target.conflictColumns)
    invalid('conflictColumns', 'left out, as MySQL matches every unique key', target.conflictColumns)
  let described: Table | undefined

  async function write(items: T[], { signal }: { signal: AbortSignal }): Promise<void> {
    const leased = await lease(db)
    await atomically(leased, signal, async () => {
      described ??= await describe(leased.connection, target)
      const runs = toRuns(items, target, described.allowed)
      for (const run of target.onConflict === 'update' ? runs : [blend(runs)])
        await insert(leased.connection, target, described, run)
    })
  }
  return tableWriter(write, options, faultOf)
}

import { pipeline } from 'node:stream/promises'
import { sqliteWriter } from '@batch/connect/sqlite'
import { type Flow, flow } from '@batch/flow'
import { toReadable } from '@batch/flow/node'
import Database from 'better-sqlite3'
import { type Order, startOrderApi } from './order-api.js'

const db = new Database(process.argv[2] ?? 'shop.db')
db.exec(`
  CREATE TABLE IF NOT EXISTS orders (id INTEGER PRIMARY KEY, customer TEXT);
  CREATE TABLE IF NOT EXISTS lines (orderId INTEGER, product TEXT, count INTEGER, PRIMARY KEY (orderId, product))`)

/** As an upsert, so that the whole job can safely run again. */
async function save(rows: Flow<object>, table: string): Promise<number> {
  const writer = sqliteWriter(db, table, { size: 500, onConflict: 'update' })
  await pipeline(toReadable(rows), writer)
  return writer.stats.delivered
}

const api = await startOrderApi()
const orders = flow.paged<Order, number>(async (after, { signal }) => {
  const response = await fetch(`${api.url}/orders?after=${after}`, { signal })
  if (!response.ok) throw new Error(`The API answered ${response.status}`)
  const page = await response.json()
  return { items: page.orders, next: page.next }
}, 0)

const counts = await orders
  .fork({
    orders: branch =>
      save(
        branch.map(({ id, customer }) => ({ id, customer })),
        'orders',
      ),
    lines: branch =>
      save(
        branch.flatMap(({ id, lines }) => lines.map(line => ({ orderId: id, ...line }))),
        'lines',
      ),
  })
  .finally(api.close)
console.log(`${counts.orders} orders and ${counts.lines} lines saved`)
db.close()

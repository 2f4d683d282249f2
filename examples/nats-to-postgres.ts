import { once } from 'node:events'
import { finished } from 'node:stream/promises'
import { postgresWriter } from '@batch/connect/postgres'
import { AckPolicy, type JsMsg, jetstreamManager } from '@nats-io/jetstream'
import { connect, nanos } from '@nats-io/transport-node'
import pg from 'pg'

const stream = process.argv[2] ?? 'orders'
const { NATS_URL = '127.0.0.1', POSTGRES_URL, ACK_WAIT_MS = 30_000, SHUTDOWN_MS = 20_000 } = process.env

const pool = new pg.Pool({ connectionString: POSTGRES_URL, connectionTimeoutMillis: 5000 })
// Without a listener, the loss of an idle connection would end the process.
pool.on('error', error => console.error(`PostgreSQL: ${error.message}`))
await pool.query('CREATE TABLE IF NOT EXISTS orders (id int PRIMARY KEY, quantity int CHECK (quantity > 0))')

const connection = await connect({ servers: NATS_URL })
const manager = await jetstreamManager(connection)
const jetstream = manager.jetstream()
for (const name of [stream, `${stream}-dead`]) await manager.streams.add({ name, subjects: [name] })
await manager.consumers.add(stream, {
  durable_name: 'postgres',
  ack_policy: AckPolicy.Explicit,
  ack_wait: nanos(Number(ACK_WAIT_MS)),
  // This bounds the messages in memory, so `write` need not wait for 'drain'.
  max_ack_pending: 1000,
})

const writer = postgresWriter<JsMsg>(pool, 'orders', {
  payload: message => message.json(),
  size: 500,
  every: '100ms',
  // A message comes again if the process dies between its commit and its acknowledgement.
  onConflict: 'ignore',
  waitOut: '1h',
  onDelivered(messages) {
    for (const message of messages) message.ack()
  },
  // JetStream has no dead-letter queue, so the message is copied to a second stream before it is given up.
  async onFailure(failures) {
    for (const { item, error } of failures) {
      console.error(`Dead letter: ${error}`)
      await jetstream.publish(`${stream}-dead`, item.data)
      item.term()
    }
  },
})

// JetStream sends a message again after `ack_wait`, unless it hears that the message is being worked on.
const heartbeat = setInterval(() => {
  for (const message of writer.pendingItems()) message.working()
}, Number(ACK_WAIT_MS) / 4)

const consumer = await jetstream.consumers.get(stream, 'postgres')
// A callback, since messages that wait in the client's iterator would get no heartbeat.
const messages = await consumer.consume({ callback: message => void writer.write(message) })
connection.closed().then(cause => writer.destroy(new Error('The connection to NATS is closed', { cause })))

// An error from here on ends the process, and JetStream sends again whatever is not acknowledged.
await Promise.race([once(process, 'SIGTERM'), finished(writer)])
await messages.close()
await writer.close({ timeout: Number(SHUTDOWN_MS) })
clearInterval(heartbeat)
await Promise.all([connection.drain(), pool.end()])
console.log(`${writer.stats.delivered} stored, ${writer.stats.failed} dead-lettered`)

import { once } from 'node:events'
import { finished } from 'node:stream/promises'
import { postgresWriter } from '@batch/connect/postgres'
import { type ConsumeMessage, connect } from 'amqplib'
import pg from 'pg'

const queue = process.argv[2] ?? 'orders'
const { AMQP_URL = 'amqp://127.0.0.1', POSTGRES_URL, SHUTDOWN_MS = 20_000 } = process.env

const pool = new pg.Pool({ connectionString: POSTGRES_URL, connectionTimeoutMillis: 5000 })
// Without a listener, the loss of an idle connection would end the process.
pool.on('error', error => console.error(`PostgreSQL: ${error.message}`))
await pool.query('CREATE TABLE IF NOT EXISTS orders (id int PRIMARY KEY, quantity int CHECK (quantity > 0))')

const connection = await connect(AMQP_URL)
const channel = await connection.createChannel()
await channel.assertQueue(`${queue}-dead`)
await channel.assertQueue(queue, { deadLetterExchange: '', deadLetterRoutingKey: `${queue}-dead` })
// This bounds the messages in memory, so `write` need not wait for 'drain'.
await channel.prefetch(1000)

const writer = postgresWriter<ConsumeMessage>(pool, 'orders', {
  payload: message => JSON.parse(message.content.toString()),
  size: 500,
  every: '100ms',
  // A message comes again if the process dies between its commit and its acknowledgement.
  onConflict: 'ignore',
  // Less than RabbitMQ's `consumer_timeout`, which is 30 minutes by default.
  waitOut: '10m',
  onDelivered(messages) {
    // One by one: acknowledging "all up to" a message would include earlier ones that are not stored yet.
    for (const message of messages) channel.ack(message)
  },
  onFailure(failures) {
    for (const { item, error } of failures) {
      console.error(`Dead letter: ${error}`)
      channel.reject(item, false)
    }
  },
})

channel.on('close', () => writer.destroy(new Error('RabbitMQ has closed the channel')))
const { consumerTag } = await channel.consume(queue, message => {
  if (message) writer.write(message)
  else writer.destroy(new Error('RabbitMQ has cancelled the consumer'))
})

// An error from here on ends the process, and RabbitMQ requeues whatever is not acknowledged.
await Promise.race([once(process, 'SIGTERM'), finished(writer)])
await channel.cancel(consumerTag)
await writer.close({ timeout: Number(SHUTDOWN_MS) })
// Closing only the connection could drop the last acknowledgements.
await channel.close()
await Promise.all([connection.close(), pool.end()])
console.log(`${writer.stats.delivered} stored, ${writer.stats.failed} dead-lettered`)

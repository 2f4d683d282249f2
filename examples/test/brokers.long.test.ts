import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { jetstreamManager } from '@nats-io/jetstream'
import { connect as connectNats } from '@nats-io/transport-node'
import { connect as connectAmqp } from 'amqplib'
import pg from 'pg'
import { expect, onTestFinished, test, vi } from 'vitest'
import { unreliable } from '../../packages/connect/test/unreliable-line.js'
import { AMQP_URL, NATS_URL, POSTGRES_URL } from '../../testing/addresses.js'
import { describeWith } from '../../testing/services.js'
import { postgres } from './postgres.js'

const ACK_WAIT_MS = 2000
const POISON = ['not JSON', '{"id":-1,"quantity":0}']

const ids = (from, to) => Array.from({ length: to - from }, (_, at) => from + at)
const orders = (from, to) => ids(from, to).map(id => JSON.stringify({ id, quantity: 1 }))
const until = check => vi.waitFor(check, { timeout: 30_000, interval: 50 })

const rabbitmq = {
  name: 'RabbitMQ',
  variable: 'AMQP_URL',
  probe: async () => (await connectAmqp(AMQP_URL, { timeout: 5000 })).close(),
  example: 'rabbitmq-to-postgres.ts',
  async open(name) {
    const connection = await connectAmqp(AMQP_URL)
    const channel = await connection.createConfirmChannel()
    const dead = `${name}-dead`
    await channel.assertQueue(dead)
    await channel.assertQueue(name, { deadLetterExchange: '', deadLetterRoutingKey: dead })
    onTestFinished(async () => {
      for (const queue of [name, dead]) await channel.deleteQueue(queue)
      await connection.close()
    })
    const ready = async () => (await channel.checkQueue(name)).messageCount
    return {
      async publish(bodies) {
        for (const body of bodies) channel.sendToQueue(name, Buffer.from(body))
        await channel.waitForConfirms()
      },
      unread: ready,
      isConsumed: async () => (await channel.checkQueue(name)).consumerCount > 0,
      // Once the consumer has gone, what it did not acknowledge is ready again.
      unacknowledged: ready,
      async deadLetters() {
        const bodies = []
        await until(async () => expect((await channel.checkQueue(dead)).messageCount).toBeGreaterThan(1))
        for (let message = await channel.get(dead); message; message = await channel.get(dead))
          bodies.push(message.content.toString())
        return bodies
      },
    }
  },
}

const nats = {
  name: 'NATS JetStream',
  variable: 'NATS_URL',
  async probe() {
    const connection = await connectNats({ servers: NATS_URL, timeout: 5000 })
    await jetstreamManager(connection).finally(() => connection.close())
  },
  example: 'nats-to-postgres.ts',
  async open(name) {
    const connection = await connectNats({ servers: NATS_URL })
    const manager = await jetstreamManager(connection)
    const jetstream = manager.jetstream()
    const dead = `${name}-dead`
    for (const stream of [name, dead]) await manager.streams.add({ name: stream, subjects: [stream] })
    onTestFinished(async () => {
      for (const stream of [name, dead]) await manager.streams.delete(stream)
      await connection.close()
    })
    const info = () => manager.consumers.info(name, 'postgres')
    return {
      publish: bodies => Promise.all(bodies.map(body => jetstream.publish(name, body))),
      unread: async () => (await info()).num_pending,
      isConsumed: async () => (await info()).num_waiting > 0,
      unacknowledged: () => info().then(({ num_pending, num_ack_pending }) => num_pending + num_ack_pending),
      deliveries: async () => (await info()).delivered.consumer_seq,
      async deadLetters() {
        const { state } = await manager.streams.info(dead)
        const messages = ids(1, state.last_seq + 1).map(seq => manager.streams.getMessage(dead, { seq }))
        return (await Promise.all(messages)).map(message => message.string())
      },
    }
  },
}

/** A queue and a table of the test's own, and a running example that has stored orders 0 to 99. */
async function setUp(service, { env = {}, hasKey = false } = {}) {
  const name = `example_${randomUUID().replaceAll('-', '')}`
  const broker = await service.open(name)
  const database = new pg.Pool({ connectionString: POSTGRES_URL })
  await database.query(`CREATE SCHEMA ${name}`)
  // Without the key of the example's own table, a message that is stored twice shows.
  if (!hasKey) await database.query(`CREATE TABLE ${name}.orders (id int, quantity int CHECK (quantity > 0))`)
  onTestFinished(() => database.query(`DROP SCHEMA ${name} CASCADE`).finally(() => database.end()))
  const [, line] = await unreliable(POSTGRES_URL, connectionString => new pg.Pool({ connectionString }))

  function start() {
    const child = spawn(process.execPath, ['--import', 'tsx', service.example, name], {
      cwd: join(import.meta.dirname, '..'),
      env: {
        ...process.env,
        AMQP_URL,
        NATS_URL,
        ACK_WAIT_MS,
        POSTGRES_URL: line.url,
        PGOPTIONS: `-c search_path=${name}`,
        ...env,
      },
    })
    const ended = Promise.all([once(child, 'exit'), text(child.stdout), text(child.stderr)]).then(
      ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
    )
    function kill(signal) {
      child.kill(signal)
      return ended
    }
    onTestFinished(() => kill('SIGKILL'))
    return kill
  }

  const stored = async () =>
    (await database.query(`SELECT id FROM ${name}.orders ORDER BY id`)).rows.map(({ id }) => id)
  const untilStored = count =>
    until(async () => expect((await stored()).length).toBeGreaterThanOrEqual(count))

  /** Resolves once the example has been sent these messages, and has failed to reach the database. */
  async function publishInOutage(bodies) {
    Object.assign(line, { down: true, refused: 0 }).cut()
    await broker.publish(bodies)
    await until(async () => expect([await broker.unread(), line.refused > 1]).toEqual([0, true]))
  }

  await broker.publish(orders(0, 100))
  const kill = start()
  await untilStored(100)
  return { broker, line, kill, start, stored, untilStored, publishInOutage }
}

function consumerTests(service) {
  test('an outage, poison messages and SIGTERM leave each message stored once or dead-lettered', async () => {
    const { broker, line, kill, stored, untilStored, publishInOutage } = await setUp(service)
    await publishInOutage([...orders(100, 400), ...POISON, ...orders(400, 700)])
    line.down = false
    await untilStored(700)

    await publishInOutage(orders(700, 800))
    const ended = kill('SIGTERM')
    await until(async () => expect(await broker.isConsumed()).toBe(false))
    line.down = false

    expect(await ended).toMatchObject({ status: 0, stdout: '800 stored, 2 dead-lettered\n' })
    expect(await stored()).toEqual(ids(0, 800))
    expect((await broker.deadLetters()).sort()).toEqual(POISON)
    await until(async () => expect(await broker.unacknowledged()).toBe(0))
  })

  test('an outage that outlasts the shutdown leaves its messages for the next run', async () => {
    const { broker, line, kill, start, stored, untilStored, publishInOutage } = await setUp(service, {
      env: { SHUTDOWN_MS: 500 },
      hasKey: true,
    })
    await publishInOutage(orders(100, 200))
    expect(await kill('SIGTERM')).toMatchObject({ status: 1, stderr: expect.stringContaining('BatchError') })
    await until(async () => expect(await broker.unacknowledged()).toBeGreaterThanOrEqual(100))

    line.down = false
    const killNext = start()
    await untilStored(200)
    expect(await killNext('SIGTERM')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(' 0 dead-lettered'),
    })
    expect(await stored()).toEqual(ids(0, 200))
  })
}

const withPostgres = service => ({
  name: `${service.name} with ${postgres.name}`,
  remedy: `start both, or set ${service.variable} and POSTGRES_URL`,
  probe: () => Promise.all([service.probe(), postgres.probe()]),
})

await describeWith(withPostgres(rabbitmq), () => consumerTests(rabbitmq))

await describeWith(withPostgres(nats), () => {
  consumerTests(nats)

  test('heartbeats keep every message from being sent again through an outage longer than ack_wait', async () => {
    const { broker, line, kill, stored, untilStored, publishInOutage } = await setUp(nats)
    await publishInOutage(orders(100, 1000))
    await setTimeout(ACK_WAIT_MS * 1.5)
    line.down = false
    await untilStored(1000)

    expect(await kill('SIGTERM')).toMatchObject({ status: 0 })
    expect(await broker.deliveries()).toBe(1000)
    expect(await stored()).toEqual(ids(0, 1000))
  })
})

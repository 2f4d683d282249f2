// The server of the auto-http suite. It says its port, and then, when asked, what it has stored.
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'

const WORKERS = 6
/** Requests that may wait for a worker. Any more are refused. */
const QUEUE = 12
/** A worker's milliseconds. It sleeps, as if for a database, and so leaves the cores to the client. */
const PER_REQUEST = 5
const PER_EVENT = 0.02

const waiting: (() => void)[] = []
let idle = WORKERS
const stored = { count: 0, sum: 0 }

async function store(events: { id: number }[]): Promise<void> {
  if (idle) idle--
  else await new Promise<void>(resolve => waiting.push(resolve))
  await sleep(PER_REQUEST + PER_EVENT * events.length)
  stored.count += events.length
  for (const { id } of events) stored.sum += id
  const next = waiting.shift()
  if (next) next()
  else idle++
}

const server = createServer(async (request, response) => {
  const events = (await json(request)) as { id: number }[]
  if (waiting.length >= QUEUE) response.statusCode = 429
  else await store(events)
  response.end()
})
await once(server.listen(0, '127.0.0.1'), 'listening')
process.on('disconnect', () => process.exit())
process.on('message', () => process.send?.(stored))
process.send?.((server.address() as AddressInfo).port)

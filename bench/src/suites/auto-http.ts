import { fork } from 'node:child_process'
import { once } from 'node:events'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { againstGrid } from '../auto-suite.js'
import type { Suite } from '../suite.js'

function* events(count: number): Generator<object> {
  for (let id = 0; id < count; id++) yield { id, kind: 'view', path: `/items/${id % 997}` }
}

export const suite: Suite = {
  title: 'events posted to a local server with six workers and a queue of twelve, tuned or fixed',
  work: { count: 1_000_000, unit: 'events' },
  rounds: 3,
  ...againstGrid({ sizes: [1000, 10_000], concurrencies: [6, 16] }, settings => async ({ count }) => {
    const { postJson, requestWriter } = await import('@batch/request')
    const server = fork(new URL('../pool-server.js', import.meta.url))
    const [port] = await once(server, 'message')
    return async () => {
      await pipeline(
        Readable.from(events(count)),
        requestWriter(postJson(`http://127.0.0.1:${port}/`), settings),
      )
      server.send('report')
      const [stored] = await once(server, 'message')
      return stored
    }
  }),
}

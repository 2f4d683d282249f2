import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { Agent, createServer, type IncomingMessage, request } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { buildSchema, graphql } from 'graphql'
import type { Code, Suite } from '../suite.js'

const LOADERS = 20
const CLIENTS = 10

const schema = buildSchema(`
  type Query { posts(first: Int!): [Post!]! }
  type Post { id: Int!, name: String!, author: User! }
  type User { id: Int!, name: String!, team: Team! }
  type Team { id: Int!, name: String! }
`)

const QUERY = '{ posts(first: 20) { id name author { name team { name } } } }'

type Row = Record<string, unknown>
type Load = (id: number) => Promise<Row>
type NewLoader = (find: (ids: readonly number[]) => Promise<Row[]>) => Load
type Loaders = [posts: Load, users: Load, teams: Load, ...unused: Load[]]

/** The database is in memory and answers on the next turn, so that no waiting hides what the loaders cost. */
async function find(ids: readonly number[]): Promise<Row[]> {
  await nextTurn()
  return ids.map(id => ({
    id,
    name: `row ${id}`,
    author: (_: unknown, [, users]: Loaders) => users(id % 8),
    team: (_: unknown, [, , teams]: Loaders) => teams(id % 3),
  }))
}

const rootValue = {
  posts: ({ first }: { first: number }, [posts]: Loaders) =>
    Array.from({ length: first }, (_, id) => posts(id)),
}

function serving(load: () => Promise<NewLoader>): Code {
  return async ({ count }) => {
    const newLoader = await load()
    const server = createServer(async (incoming, response) => {
      const contextValue = Array.from({ length: LOADERS }, () => newLoader(find))
      const source = await text(incoming)
      response.end(JSON.stringify(await graphql({ schema, source, rootValue, contextValue })))
    })
    await once(server.listen(0, '127.0.0.1'), 'listening')
    const { port } = server.address() as AddressInfo
    const agent = new Agent({ keepAlive: true })

    async function ask(): Promise<string> {
      const sent = request({ host: '127.0.0.1', port, method: 'POST', agent }).end(QUERY)
      const [response] = (await once(sent, 'response')) as [IncomingMessage]
      const answer = await text(response)
      if (!answer.startsWith('{"data"')) throw new Error(`The query failed: ${answer}`)
      return answer
    }

    return async () => {
      const answers = createHash('sha256')
      let left = count
      const client = async (): Promise<void> => {
        while (left-- > 0) answers.update(await ask())
      }
      await Promise.all(Array.from({ length: CLIENTS }, client))
      return answers.digest('hex')
    }
  }
}

export const suite: Suite = {
  title: `a graphql-js server over HTTP that makes ${LOADERS} loaders for each query and uses three, for 20 posts with their authors and teams; ${CLIENTS} clients in the same process`,
  work: { count: 10_000, unit: 'queries' },
  contenders: {
    batchRequests: serving(async () => {
      const { batchRequests } = await import('@batch/request')
      return find => {
        const loader = batchRequests<number, Row>(find, { cache: true, size: Infinity })
        return id => loader.request(id)
      }
    }),
    DataLoader: serving(async () => {
      const { default: DataLoader } = await import('dataloader')
      return find => {
        const loader = new DataLoader(find)
        return id => loader.load(id)
      }
    }),
  },
  targets: [{ of: 'batchRequests', to: 'DataLoader', measure: 'time', atMost: 1.05 }],
}

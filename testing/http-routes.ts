import type { IncomingMessage, ServerResponse } from 'node:http'
import { text } from 'node:stream/consumers'

const visited = new Set<string>()

/** What the tests in a browser post to. */
export async function httpRoutes(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { url = '', headers } = request
  const body = await text(request)
  const isFirst = !visited.has(url)
  visited.add(url)
  if (url === '/moved') response.writeHead(302, { location: '/api/login' }).end()
  else if (url === '/login') response.end('Please log in')
  else if (url === '/refuse')
    response.writeHead(401).end(`no: ${atob(headers.authorization?.slice(6) ?? '')}`)
  else if (url.startsWith('/busy') && isFirst) response.writeHead(503, { 'retry-after': '0' }).end()
  else
    response.end(
      JSON.stringify(JSON.parse(body).map((item: unknown, _: number, batch: unknown[]) => ({ item, batch }))),
    )
}

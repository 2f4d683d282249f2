import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'

export interface Order {
  id: number
  customer: string
  lines: { product: string; count: number }[]
}

const ORDERS = 250
const PAGE = 100

function order(id: number): Order {
  const lines = ['nails', 'glue', 'rope'].slice(0, id % 4).map(product => ({ product, count: id }))
  return { id, customer: `customer ${id % 7}`, lines }
}

/** Stands in for a shop's API: `GET /orders?after=ID` gives `{ orders, next }`. */
export async function startOrderApi(): Promise<{ url: string; close(): void }> {
  const server = createServer((request, response) => {
    const after = Number(new URLSearchParams(request.url?.split('?')[1]).get('after'))
    const orders = Array.from({ length: Math.min(PAGE, ORDERS - after) }, (_, at) => order(after + at + 1))
    response.end(JSON.stringify({ orders, next: after + PAGE < ORDERS ? after + PAGE : null }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() }
}

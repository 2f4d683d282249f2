import { EventEmitter, once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { countOf } from './command-work.js'

const countLines = countOf('\n')

/**
 * Counts the lines that are posted to it, and answers `GET /?lines=N` once it has so many.
 * It runs in the harness's own process, which is idle while a command is timed.
 */
export class LineServer {
  #received = 0
  readonly #posts = new EventEmitter()
  readonly #server = createServer((request, response) => {
    request.on('data', (chunk: Buffer) => (this.#received += countLines(chunk)))
    request.on('end', async () => {
      const awaited = Number(request.url?.split('?lines=')[1] ?? 0)
      while (this.#received < awaited) await once(this.#posts, 'answered')
      response.writeHead(204).end()
      this.#posts.emit('answered')
    })
  })

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/`
  }

  async start(): Promise<void> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening')
  }

  /** The lines since the last call. */
  takeCount(): number {
    const lines = this.#received
    this.#received = 0
    return lines
  }

  stop(): void {
    this.#server.close()
  }
}

import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { appendLines } from './append-lines.js'
import { BIN } from './command-work.js'

const VECTOR = JSON.stringify(Array.from({ length: 1536 }, (_, n) => Number((Math.sin(n) / 10).toFixed(9))))

export function writeTexts(path: string, count: number): void {
  appendLines(path, count, n => `{"id":${n},"text":"Order ${n} arrived late, but nothing was missing"}\n`)
}

/** Answers each text with 1,536 numbers. They are written once, so that the clock measures the client. */
export class EmbeddingServer {
  readonly #server = createServer(async (request, response) => {
    const { input } = (await json(request)) as { input: string[] }
    const data = input.map((_, index) => `{"index":${index},"embedding":${VECTOR}}`)
    response.writeHead(200, { 'content-type': 'application/json' }).end(`{"data":[${data}]}`)
  })

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/`
  }

  /** The command that puts the texts on its stdin through this server. */
  get batch(): [string, ...string[]] {
    const shape = ['--jsonl', '--send', 'text', '--body', '{"model":"small","input":"{items}"}']
    return [process.execPath, BIN, ...shape, '--results', 'data', '--post', this.url]
  }

  async start(): Promise<void> {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening')
  }

  stop(): void {
    this.#server.close()
  }
}

import type { IncomingMessage } from 'node:http'
import { pipeline, type Readable } from 'node:stream'
import { createUnzip } from 'node:zlib'
import type { Answer } from '@batch/request/internal'

/** A response of `node:http`. Its body is taken as it comes, or a server that echoes would stall the upload. */
export class Incoming implements Answer {
  readonly status: number
  readonly headers: Answer['headers']

  readonly #body: Readable
  readonly #pieces: Buffer[] = []
  #ending: 'whole' | 'cancelled' | Error | undefined
  #wake: (() => void) | undefined

  constructor(response: IncomingMessage) {
    this.status = response.statusCode ?? 0
    this.headers = { get: name => response.headers[name]?.toString() ?? null }
    // Some servers compress unasked, which would hide a report of failed items.
    const isCompressed = /gzip|deflate/i.test(this.headers.get('content-encoding') ?? '')
    this.#body = isCompressed ? pipeline(response, createUnzip(), () => {}) : response
    this.#body.on('data', (piece: Buffer) => {
      this.#pieces.push(piece)
      this.#wake?.()
    })
    this.#body.on('end', () => this.#end('whole'))
    this.#body.on('error', error => this.#end(error))
  }

  async next(): Promise<Uint8Array | undefined> {
    if (!this.#pieces.length && !this.#ending) await new Promise<void>(wake => (this.#wake = wake))
    if (!this.#pieces.length && this.#ending instanceof Error) throw this.#ending
    return this.#pieces.shift()
  }

  cancel(): void {
    this.#end('cancelled')
    this.#body.destroy()
  }

  #end(ending: 'whole' | 'cancelled' | Error): void {
    this.#ending ??= ending
    this.#wake?.()
  }
}

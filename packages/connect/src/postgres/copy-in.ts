import type { ClientBase, Submittable } from 'pg'

/** The part of pg's connection that a COPY speaks through, which its types leave out. */
interface Wire {
  query(sql: string): void
  sendCopyFromChunk(chunk: Uint8Array): void
  endCopyFrom(): void
  sendCopyFail(reason: string): void
}

/** pg copies each message into a buffer that it grows to fit, and a server reads one whole before it starts on it. */
const MESSAGE_BYTES = 64 * 1024

/**
 * One COPY, as a query for pg to run. pg tells a query that it has timed out and then goes on passing it the
 * server's answers, so every method here is safe to call after an error.
 */
class CopyIn implements Submittable {
  /** Where pg and tracing tools look for the statement. */
  readonly text: string
  readonly #pieces: readonly Uint8Array[]
  #state: 'running' | 'failed' = 'running'
  #rowCount = 0
  /** pg wraps this to stop the clock of `query_timeout`, and calls it when that is up. */
  callback: (error: Error | undefined, rowCount: number) => void

  constructor(sql: string, pieces: readonly Uint8Array[], callback: CopyIn['callback']) {
    this.text = sql
    this.#pieces = pieces
    this.callback = callback
  }

  submit(connection: unknown): void {
    const wire = connection as Wire
    wire.query(this.text)
  }

  handleCopyInResponse(wire: Wire): void {
    if (this.#state === 'failed') {
      wire.sendCopyFail('The client has stopped waiting')
      return
    }
    for (const piece of this.#pieces)
      for (let at = 0; at < piece.length; at += MESSAGE_BYTES)
        wire.sendCopyFromChunk(piece.subarray(at, at + MESSAGE_BYTES))
    wire.endCopyFrom()
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.#rowCount = Number(text.slice('COPY '.length))
  }

  handleReadyForQuery(): void {
    if (this.#state === 'running') this.callback(undefined, this.#rowCount)
  }

  handleError(error: Error): void {
    this.#state = 'failed'
    this.callback(error, 0)
  }
}

/**
 * Runs one `COPY … FROM STDIN` of these bytes, and gives the number of rows stored. Call it within a transaction:
 * a COPY that has timed out may still run to its end.
 */
export function copyIn(client: ClientBase, sql: string, bytes: Buffer | readonly Buffer[]): Promise<number> {
  return new Promise((resolve, reject) => {
    const pieces = Buffer.isBuffer(bytes) ? [bytes] : bytes
    client.query(new CopyIn(sql, pieces, (error, rowCount) => (error ? reject(error) : resolve(rowCount))))
  })
}

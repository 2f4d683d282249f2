import type { ClientBase } from 'pg'
import copyStreams from 'pg-copy-streams'

/** How pg talks to a query, which the types leave out. `callback` stops the clock of `query_timeout`. */
interface Query {
  handleCopyInResponse(connection: { sendCopyFromChunk(bytes: Buffer): void }): void
  handleError(error: Error): void
  callback(): void
}

/**
 * Runs one `COPY … FROM STDIN` of these pieces, and gives the number of rows stored. The server works on each piece
 * while the next is made. Call it within a transaction: a COPY that has timed out still runs to its end.
 */
export function copyIn(client: ClientBase, sql: string, pieces: Iterable<Buffer>): Promise<number> {
  return new Promise((resolve, reject) => {
    const stream = copyStreams.from(sql)
    const query = stream as unknown as Query
    // The stream's own method forgets the connection. But after a timeout pg goes on passing it the server's
    // answers, and it would then throw where nobody can catch it.
    query.handleError = error => {
      query.callback()
      reject(error)
    }
    stream.on('error', reject).on('finish', () => resolve(stream.rowCount))
    const open = query.handleCopyInResponse.bind(query)
    // All in one turn, so that no piece is left to follow an error and land in the next COPY.
    query.handleCopyInResponse = connection => {
      open(connection)
      try {
        for (const piece of pieces) connection.sendCopyFromChunk(piece)
        stream.end()
      } catch (error) {
        reject(error)
        stream.destroy()
      }
    }
    client.query(stream)
  })
}

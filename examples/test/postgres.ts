import pg from 'pg'
import { POSTGRES_URL } from '../../testing/addresses.js'

export const postgres = {
  name: 'PostgreSQL',
  remedy: 'start one, or set POSTGRES_URL',
  async probe() {
    const client = new pg.Client({ connectionString: POSTGRES_URL, connectionTimeoutMillis: 5000 })
    await client.connect()
    await client.end()
  },
}

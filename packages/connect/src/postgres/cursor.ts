import type { ClientBase, FieldDef, QueryArrayResult } from 'pg'
import type { Query } from '../sql/query.js'
import { needsDefaultStyle } from './parsers.js'

/** Some rows of a result, each value as the server's text. */
export interface Page {
  fields: Pick<FieldDef, 'name' | 'dataTypeID'>[]
  rows: (string | null)[][]
}

export type RunQuery = (sql: string, values?: unknown[]) => Promise<QueryArrayResult>

const AS_TEXT = { getTypeParser: () => (text: string) => text }

export const textQuery =
  (connection: ClientBase): RunQuery =>
  (text, values = []) =>
    connection.query({ text, values, rowMode: 'array', types: AS_TEXT })

/** Under these settings the server's text has every digit, and means the same to pg and to any other session. */
const STYLE = [
  { name: 'DateStyle', wanted: 'ISO', suits: /^ISO/ },
  { name: 'IntervalStyle', wanted: 'postgres', suits: /^postgres$/ },
  { name: 'extra_float_digits', wanted: '3', suits: /^[1-3]$/ },
]

/** Fetches under `STYLE`, and restores the session's own in the same query, since others may use it in between. */
async function fetcher(
  runQuery: RunQuery,
  cursor: string,
  { size, exact }: Query,
): Promise<() => Promise<Page>> {
  const fetch = `FETCH ${size} FROM ${cursor}`
  const [current = []] = (await runQuery(`SELECT ${STYLE.map(({ name }) => `current_setting('${name}')`)}`))
    .rows
  const unsuitable = STYLE.map((setting, at) => ({ ...setting, own: current[at] })).filter(
    ({ suits, own }) => !suits.test(own),
  )
  if (!unsuitable.length) return () => runQuery(fetch)

  // A style also shapes a query's own casts to text, so it is left alone where no column needs another.
  const { fields } = await runQuery(`FETCH 0 FROM ${cursor}`)
  const restyles = exact || fields.some(field => needsDefaultStyle(field.dataTypeID))
  const changes = unsuitable.filter(({ name }) => restyles || name === 'extra_float_digits')
  if (!changes.length) return () => runQuery(fetch)
  const set = (to: 'wanted' | 'own'): string =>
    `SELECT ${changes.map(setting => `set_config('${setting.name}', '${setting[to]}', true)`)}`
  return async () => {
    const results: unknown = await runQuery(`${set('wanted')}; ${fetch}; ${set('own')}`)
    return (results as Page[])[1] as Page
  }
}

/** Without `WITH HOLD`, the cursor needs a transaction around it. */
export async function* pages(runQuery: RunQuery, query: Query, hold: 'WITH HOLD' | ''): AsyncGenerator<Page> {
  const cursor = `batch_${crypto.randomUUID().replaceAll('-', '')}`
  await runQuery(`DECLARE ${cursor} NO SCROLL CURSOR ${hold} FOR ${query.sql}`, query.values)
  try {
    const fetch = await fetcher(runQuery, cursor, query)
    for (let more = true; more; ) {
      const { fields, rows } = await fetch()
      more = rows.length === query.size
      if (rows.length) yield { fields, rows }
    }
  } finally {
    // This fails only where the cursor has gone with its transaction or its connection.
    await runQuery(`CLOSE ${cursor}`).catch(() => {})
  }
}

import type { Connection } from 'mysql2'
import { query } from './lease.js'

/** Does `work` in the modes that `change` makes of the session's, and leaves the session as it was. */
export async function withSqlMode<T>(
  connection: Connection,
  change: (modes: string[]) => string[],
  work: () => Promise<T>,
): Promise<T> {
  const set = (modes: string[]): Promise<unknown> => query(connection, `SET SESSION sql_mode = '${modes}'`)
  const [row] = await query<{ modes: string }[]>(connection, 'SELECT @@SESSION.sql_mode AS modes')
  const modes: string[] = row?.modes.match(/\w+/g) ?? []
  const wanted = change(modes)
  if (`${wanted}` === `${modes}`) return work()

  await set(wanted)
  try {
    return await work()
  } finally {
    // This fails only if the session is gone, which must not hide the outcome of the work.
    await set(modes).catch(() => {})
  }
}

/** Does `work` in a mode in which the server refuses a value that it cannot keep. */
export function withStrictMode<T>(
  connection: Connection,
  rollsBack: boolean,
  work: () => Promise<T>,
): Promise<T> {
  function strict(modes: string[]): string[] {
    const kept = modes.filter(mode => mode !== 'EMPTY_STRING_IS_NULL')
    const isStrict =
      modes.includes('STRICT_ALL_TABLES') || (rollsBack && modes.includes('STRICT_TRANS_TABLES'))
    return isStrict ? kept : [...kept, 'STRICT_ALL_TABLES']
  }
  return withSqlMode(connection, strict, work)
}

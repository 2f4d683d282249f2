import type { Connection } from 'mysql2'
import { ask } from './lease.js'

const setMode = (connection: Connection, modes: string[]): Promise<unknown> =>
  ask(connection, `SET SESSION sql_mode = '${modes}'`)

/** Does `work` in a mode in which the server refuses a value that it cannot keep, and leaves the session as it was. */
export async function strictly(
  connection: Connection,
  rollsBack: boolean,
  work: () => Promise<void>,
): Promise<void> {
  const [row] = await ask<{ modes: string }[]>(connection, 'SELECT @@SESSION.sql_mode AS modes')
  const modes: string[] = row?.modes.match(/\w+/g) ?? []
  const kept = modes.filter(mode => mode !== 'EMPTY_STRING_IS_NULL')
  const isStrict = modes.includes('STRICT_ALL_TABLES') || (rollsBack && modes.includes('STRICT_TRANS_TABLES'))
  if (isStrict && kept.length === modes.length) return work()

  await setMode(connection, [...kept, 'STRICT_ALL_TABLES'])
  try {
    await work()
  } finally {
    // This fails only if the session is gone, which must not hide the outcome of the work.
    await setMode(connection, modes).catch(() => {})
  }
}

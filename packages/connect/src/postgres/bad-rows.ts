import type { ClientBase } from 'pg'
import { RowError } from '../errors.js'
import { faultOf } from './faults.js'

const NO_PARENT = '23503'

export const isRowsFault = (error: unknown): boolean => error instanceof RowError || faultOf(error) === 'data'

/**
 * Finds the bad rows of a batch, by position, in a trial that leaves nothing stored. It is for a table that refers
 * to itself, where plain halving would blame a row whose parent is in a later half. Here such a row is tried again
 * for as long as others get in.
 */
export async function findBadRows<T>(
  client: ClientBase,
  items: readonly T[],
  write: (items: T[]) => Promise<void>,
): Promise<Map<number, unknown>> {
  const errors = new Map<number, unknown>()

  async function sift(positions: number[]): Promise<void> {
    await client.query('SAVEPOINT part')
    try {
      await write(positions.map(at => items[at] as T))
      await client.query('RELEASE part')
      for (const at of positions) errors.delete(at)
    } catch (error) {
      if (!isRowsFault(error)) throw error
      await client.query('ROLLBACK TO part; RELEASE part')
      if (positions.length === 1) errors.set(positions[0] as number, error)
      else {
        const middle = Math.ceil(positions.length / 2)
        await sift(positions.slice(0, middle))
        await sift(positions.slice(middle))
      }
    }
  }

  await client.query('SAVEPOINT trial; SET CONSTRAINTS ALL IMMEDIATE')
  for (let waiting = [...items.keys()]; waiting.length; ) {
    await sift(waiting)
    const orphans = waiting.filter(at => Object(errors.get(at)).code === NO_PARENT)
    waiting = orphans.length < waiting.length ? orphans : []
  }
  await client.query('ROLLBACK TO trial; RELEASE trial')
  return errors
}

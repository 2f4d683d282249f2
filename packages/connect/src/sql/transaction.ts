import { messageOf } from '@batch/core/internal'
import type { Fault } from '../errors.js'

/** A connection that is ours for a while. */
export interface Lease<Connection> {
  readonly connection: Connection
  /** Whether it is the caller's own, with a transaction open. */
  readonly inTransaction: boolean
  run(sql: string): unknown
  /** Picks errors, beside the `blocked` ones, after which the connection is of no more use. */
  needsNewConnection?(error: unknown): boolean
  /** With `broken`, a pool drops the connection. */
  release(broken?: boolean): void
}

const locks = new WeakMap<object, Promise<void>>()

/** Waits until nothing else of ours is using a single connection. Call the result when done with it. */
export async function lockConnection(connection: object): Promise<() => void> {
  const before = locks.get(connection)
  let done = (): void => {}
  locks.set(connection, new Promise(resolve => (done = resolve)))
  await before
  return done
}

const OWN: { begin: string; commit: string; undo: string[] } = {
  begin: 'BEGIN',
  commit: 'COMMIT',
  undo: ['ROLLBACK'],
}
/** Within the caller's transaction, which is not ours to commit. */
export const NESTED: typeof OWN = {
  begin: 'SAVEPOINT batch',
  commit: 'RELEASE SAVEPOINT batch',
  undo: ['ROLLBACK TO SAVEPOINT batch', 'RELEASE SAVEPOINT batch'],
}

/** Does all of `work` or none, and releases the connection. An attempt that has been aborted is not committed. */
export async function atomically(
  lease: Lease<unknown>,
  signal: AbortSignal,
  classify: (error: unknown) => Fault,
  work: () => Promise<void>,
): Promise<void> {
  const { begin, commit, undo } = lease.inTransaction ? NESTED : OWN
  let broken = false
  try {
    await lease.run(begin)
    signal.throwIfAborted()
    await work()
    signal.throwIfAborted()
    await lease.run(commit)
  } catch (error) {
    // After a failover, only a new connection reaches the server that now takes writes.
    broken = classify(error) === 'blocked' || Boolean(lease.needsNewConnection?.(error))
    try {
      for (const sql of undo) await lease.run(sql)
    } catch (cause) {
      broken = true
      // Trying again would carry on as if the caller's earlier writes were still there.
      if (lease.inTransaction) throw lostTransaction(error ?? cause)
    }
    throw error
  } finally {
    lease.release(broken)
  }
}

export function lostTransaction(cause: unknown): Error {
  return new Error(`The transaction that the writer was in has been rolled back: ${messageOf(cause)}`, {
    cause,
  })
}

import type { Outcome } from './outcome.js'

export type Diagnosis =
  /** The sink takes only so many attempts at once. */
  | { cause: 'crowding'; accepted: number }
  /** It takes only so many in a stretch of time. */
  | { cause: 'quota' }
  /** It cannot finish them in time. */
  | { cause: 'slowness' }

/**
 * Reads the trouble in one round of attempts. A refusal does not say what the sink wants less of, but the round does:
 * if the refused attempts had more company than any that was taken, there were too many at once. Scattered trouble
 * gives no diagnosis, since some sinks shed a few requests whatever is done.
 */
export function diagnose(round: readonly Outcome[]): Diagnosis | undefined {
  const timedOut = round.filter(({ trouble }) => trouble === 'timeout')
  if (timedOut.length >= round.length / 4) return { cause: 'slowness' }

  const refused = round.filter(({ trouble }) => trouble === 'overloaded')
  if (!refused.length) return undefined
  // Refusals are quick, so a round may hold nothing else. What was taken is then still running.
  const accepted =
    round.reduce((most, { trouble, crowd }) => (trouble ? most : Math.max(most, crowd)), 0) ||
    refused.reduce((least, { crowd }) => Math.min(least, crowd), Infinity) - 1
  const refusedCrowd = refused.reduce((sum, { crowd }) => sum + crowd, 0) / refused.length
  if (accepted && refusedCrowd > accepted) return { cause: 'crowding', accepted }
  if (refused.length >= round.length / 2 || refused.some(({ pause }) => pause)) return { cause: 'quota' }
  return undefined
}

/** Why the sink did not take all of an attempt's items, where the settings may be to blame. */
export type Trouble = 'overloaded' | 'tooLarge' | 'timeout'

/** What the tuner learns of one attempt. Times are in milliseconds. */
export interface Outcome {
  items: number
  delivered: number
  trouble: Trouble | undefined
  /** How many attempts were running as it started, itself included. */
  crowd: number
  duration: number
  endedAt: number
  /** How long the sink asked everyone to wait. */
  pause: number
  /** Whether it was the first attempt at its batch. */
  isFirst: boolean
  /** Its place among the attempts of this measurement, from 0; or -1 if its batch was formed under an earlier size. */
  place: number
  /** Whether no other attempt was running as it ended. */
  isLast: boolean
  /** Whether full batches were waiting as it ended. */
  hasBacklog: boolean
}

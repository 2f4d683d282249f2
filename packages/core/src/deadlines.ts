import { later, soon } from './wait.js'

/** When each time limit is up for a batch. Both are 0 until its first look at the clock. */
export interface Timed {
  every: number
  idle: number
}

type Deadlines<B> = [
  /**
   * Call when a batch opens, and as items join: a source that never pauses starves timers, so they must notice
   * a deadline. Returns how many items may pass until the next call.
   */
  look: (batch: B) => number,
  /** Call when a batch has closed. */
  release: () => void,
]

/** Says when open batches fall due under `every` and `idle`, with one timer for all of them. */
export const deadlines = <B extends Timed>(
  every: number,
  idle: number,
  open: () => Iterable<B>,
  oldest: () => B | undefined,
  onDue: (batch: B, reason: 'every' | 'idle') => void,
  onRest: () => void,
): Deadlines<B> => {
  let timer: ReturnType<typeof setTimeout> | undefined
  let ringsSoon: Promise<void> | undefined
  /** When the timer rings. No batch is due sooner, though by then it may be that none is due. */
  let alarm = Infinity
  let closedThisTurn = 0
  let lookedAt = 0
  let stride = 1
  /** Finding the global costs as much as reading it. */
  const clock = performance
  const wait = Math.min(every, idle)

  const setAlarm = (at: number, ms?: number): void => {
    clearTimeout(timer)
    alarm = at
    if (at < Infinity) timer = setTimeout(ring, Math.ceil(ms as number))
  }

  const ring = (): void => {
    // A timer may ring a little before the clock says so. With no alarm set, all are due.
    const now = Math.max(clock.now(), alarm)
    let next = Infinity
    ringsSoon = undefined
    for (const batch of open()) {
      const reason = batch.idle < batch.every ? 'idle' : 'every'
      if (batch[reason] > now) next = Math.min(next, batch[reason])
      else onDue(batch, reason)
    }
    setAlarm(next, next - now)
    onRest()
  }

  return [
    batch => {
      const now = clock.now()
      batch.every ||= now + every
      batch.idle = now + idle
      // Reading the clock costs more than adding an item: skip ever more items while they come fast, and none
      // while they come slowly or `idle` needs the time of each.
      stride = now - lookedAt < 1 && idle === Infinity ? Math.min(stride * 2, 64) : 1
      lookedAt = now
      if (!wait) {
        // One task for all: a loop that only awaits promises would pile them up.
        if (!ringsSoon) ringsSoon = soon(ring)
      } else if (now >= alarm) ring()
      else if (now + wait < alarm && oldest()) setAlarm(now + wait, wait)
      return stride
    },
    () => {
      // A timer costs more than a hundred items. So a flood of batches shares one, until its turn ends.
      if (!closedThisTurn++) {
        later(() => {
          closedThisTurn = 0
          if (!oldest()) setAlarm(Infinity)
        })
      }
      if (closedThisTurn < 9 && !oldest()) setAlarm(Infinity)
    },
  ]
}

import { END, isSignal, type Open, WAIT } from '../engine/pull.js'

// All three open every source at the start, so that a stream's early error is heard, and an early end closes it.

export function concat<T>(opens: Open<T>[]): Open<T> {
  return scope => {
    const pulls = opens.map(open => open(scope))
    let at = 0
    return () => {
      for (let pull = pulls[at]; pull; pull = pulls[++at]) {
        const item = pull()
        if (item !== END) return item
      }
      return END
    }
  }
}

/** Sources take turns, so that a busy one cannot shut out the others. */
export function merge<T>(opens: Open<T>[]): Open<T> {
  return scope => {
    const pulls = opens.map(open => open(scope))
    let turn = 0
    return () => {
      for (let left = pulls.length; left; left--) {
        turn %= pulls.length
        const item = pulls[turn]?.() as T
        if (item === END) pulls.splice(turn, 1)
        else turn++
        if (!isSignal(item)) return item
      }
      return pulls.length ? WAIT : END
    }
  }
}

export function zip(opens: Open<unknown>[]): Open<unknown[]> {
  return scope => {
    const pulls = opens.map(open => open(scope))
    const blank = (): unknown[] => pulls.map(() => WAIT)
    let row = blank()
    return () => {
      for (const [at, pull] of pulls.entries()) {
        if (row[at] === WAIT) row[at] = pull()
        if (row[at] === END) return END
      }
      if (row.includes(WAIT)) return WAIT
      const full = row
      row = blank()
      return full.length ? full : END
    }
  }
}

export interface Move {
  knob: 'size' | 'concurrency'
  factor: number
}

/** Big steps first, since a run may be short. Concurrency leads, since its trials are quick while batches are small. */
const MOVES: readonly Move[] = [
  { knob: 'concurrency', factor: 4 },
  { knob: 'size', factor: 4 },
  { knob: 'concurrency', factor: 2 },
  { knob: 'size', factor: 2 },
  { knob: 'concurrency', factor: 0.6 },
  { knob: 'size', factor: 0.5 },
  { knob: 'concurrency', factor: 1.4 },
]

/** Which move is tried next. They go round for ever, since sinks change, but ever more slowly while none pays. */
export class Agenda {
  #waiting: Move[] = [...MOVES]
  #fruitlessPasses = 0

  /** For how many rounds the settings are left alone before the next trial. */
  get rest(): number {
    return this.#fruitlessPasses && Math.min(2 ** this.#fruitlessPasses, 16)
  }

  /** Takes the next move that can be made, if any can. */
  next(isPossible: (move: Move) => boolean): Move | undefined {
    for (let left = this.#waiting.length + MOVES.length; left > 0; left--) {
      if (!this.#waiting.length) {
        this.#waiting = [...MOVES]
        this.#fruitlessPasses++
      }
      const move = this.#waiting.shift() as Move
      if (isPossible(move)) return move
    }
    return undefined
  }

  /** A move that has paid comes again: at once, or after the other setting has had the same step. */
  repeat(move: Move, isUrgent: boolean): void {
    const takesTurns = !isUrgent && this.#waiting[0]?.factor === move.factor
    this.#waiting.splice(takesTurns ? 1 : 0, 0, move)
    this.#fruitlessPasses = 0
  }

  startOver(): void {
    this.#waiting = [...MOVES]
    this.#fruitlessPasses = 0
  }
}

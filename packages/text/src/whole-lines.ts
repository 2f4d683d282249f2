import type { Slicer } from './slicer.js'

const LF = 10
const CR = 13

export interface LineEnds {
  /** Whether a CR with no LF after it ends a line too. Default false. */
  loneCr?: boolean
}

/** Cuts input at line ends, so that nothing after this meets half a character, half a CRLF or half a `""`. */
export class WholeLines<Piece extends string | Uint8Array> {
  /** How many bytes or characters wait for their line to end. */
  waiting = 0

  readonly #slicer: Slicer<Piece>
  readonly #loneCr: boolean
  #held: Piece[] = []
  /** Whether what is held ends in a CR that ends its line, and waits only to see if an LF follows. */
  #holdsCr = false

  constructor(slicer: Slicer<Piece>, { loneCr = false }: LineEnds = {}) {
    this.#slicer = slicer
    this.#loneCr = loneCr
  }

  /** What waits for its line to end. */
  get unfinished(): Piece {
    return this.#slicer.join(this.#held)
  }

  /** The lines that this chunk finishes, with their ends, in runs that are good for as long as the chunk is. */
  push(chunk: Piece): Piece[] {
    if (!chunk.length) return []
    const { first, last, part, keep } = this.#slicer
    const cut = this.#afterLastLine(chunk)
    const runs: Piece[] = []
    let start = 0
    if (this.waiting && (cut || this.#holdsCr)) {
      // Only the line that began in an earlier chunk is copied.
      start = first(chunk, LF) + 1 || cut
      this.#held.push(part(chunk, 0, start))
      runs.push(this.end())
    }
    if (start < cut) runs.push(part(chunk, start, cut))
    if (cut < chunk.length) {
      const rest = keep(part(chunk, cut))
      this.#held.push(rest)
      this.waiting += rest.length
      this.#holdsCr = this.#loneCr && last(rest, CR) >= 0
    }
    return runs
  }

  /** The last line, which is empty if the input ended with a line end. */
  end(): Piece {
    const rest = this.unfinished
    this.#held = []
    this.#holdsCr = false
    this.waiting = 0
    return rest
  }

  #afterLastLine(chunk: Piece): number {
    const { last, part } = this.#slicer
    const afterLf = last(chunk, LF) + 1
    // A CR at the very end may be half of a CRLF.
    return this.#loneCr ? afterLf + last(part(chunk, afterLf, -1), CR) + 1 : afterLf
  }
}

import { createHash } from 'node:crypto'

/** Numbers that look random, and are the same for the same seed. */
export class Random {
  #state: number

  constructor(seed: string) {
    this.#state = createHash('sha256').update(seed).digest().readUInt32LE() || 1
  }

  /** From 0 to 1, by Marsaglia's xorshift. */
  readonly next = (): number => {
    this.#state ^= this.#state << 13
    this.#state ^= this.#state >>> 17
    this.#state ^= this.#state << 5
    return (this.#state >>> 0) / 2 ** 32
  }

  /** Each doubling within the range is as likely as any other. */
  between(least: number, most: number): number {
    return least * (most / least) ** this.next()
  }

  whole(least: number, most: number): number {
    return Math.round(this.between(least, most))
  }

  /** A factor around 1 whose logarithm is normal, with this standard deviation. */
  noise(deviation: number): number {
    const normal = Math.sqrt(-2 * Math.log(this.next())) * Math.cos(2 * Math.PI * this.next())
    return Math.exp(deviation * normal)
  }
}

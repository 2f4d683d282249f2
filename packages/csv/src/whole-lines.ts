const [LF, CR] = [10, 13]

const isLineEnd = (byte: number | undefined): boolean => byte === LF || byte === CR

/** Cuts bytes at line ends, so that nothing after this meets half a character, half a CRLF or half a `""`. */
export class WholeLines {
  /** How many bytes wait for their line to end. */
  waiting = 0

  #held: Uint8Array[] = []

  /** The lines that this chunk finishes, in runs that are good for as long as the chunk is. */
  push(chunk: Uint8Array): Buffer[] {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
    let cut = bytes.length - (bytes.at(-1) === CR ? 1 : 0)
    while (cut > 0 && !isLineEnd(bytes[cut - 1])) cut--
    const runs: Buffer[] = []
    if (cut || (bytes.length && this.#held.at(-1)?.at(-1) === CR)) {
      // Only the line that began in an earlier chunk is copied.
      const first = Math.min(bytes.indexOf(LF) + 1 || cut, cut)
      this.#held.push(bytes.subarray(0, first))
      runs.push(this.end(), bytes.subarray(first, cut))
    }
    if (cut < bytes.length) this.#held.push(Buffer.from(bytes.subarray(cut)))
    this.waiting += bytes.length - cut
    return runs.filter(run => run.length)
  }

  end(): Buffer {
    const rest = Buffer.concat(this.#held)
    this.#held = []
    this.waiting = 0
    return rest
  }
}

/** The bytes are not text in the encoding that they should have. Whoever counts the lines says where. */
export class DamagedText extends Error {}

/** The input is another kind of file, such as an archive. */
export class NotText extends DamagedText {
  /** Such as `'gzip data'`. */
  readonly kind: string

  constructor(kind: string) {
    super(`the input is ${kind}, which cannot be read as text`)
    this.kind = kind
  }
}

/** Adds the line to an error of decoding. Other errors stay as they are. */
export function withLine(error: unknown, line: number): unknown {
  return error instanceof DamagedText
    ? new TypeError(`At line ${line}, ${error.message}`, { cause: error })
    : error
}

/** The bytes are not text in the encoding that they should have. Whoever counts the lines says where. */
export class DamagedText extends Error {}

/** Adds the line to an error of decoding. Other errors stay as they are. */
export function placed(error: unknown, line: number): unknown {
  return error instanceof DamagedText
    ? new TypeError(`At line ${line}, ${error.message}`, { cause: error })
    : error
}

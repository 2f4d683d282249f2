/** An argument: bytes where it is not UTF-8. */
export type Word = string | Buffer

const SPACE = 32

/** The characters that no shell takes for anything else. */
const PLAIN = '\\w@%+:,./-'
const PLAIN_WORD = new RegExp(`^[${PLAIN}]+$`)

/** Arguments that need no quotes, as one text. A string for each would take longer to make than the command takes to run. */
export class WordList {
  /** With a space between them. */
  readonly bytes: Buffer

  /** Returns what cuts a text into words at an ASCII separator: all as one list, if they allow it. */
  static splitter(separator: string): (text: string) => Arguments {
    const special = new RegExp(`[^\\x${Buffer.from(separator).toString('hex', 0, 1)}${PLAIN}]`)
    return text => (special.test(text) ? text.split(separator) : [new WordList(text, separator)])
  }

  private constructor(text: string, separator: string) {
    this.bytes = Buffer.from(text, 'latin1')
    for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1))
      this.bytes[at] = SPACE
  }

  get words(): string[] {
    return this.bytes.toString('latin1').split(' ')
  }
}

export type Arguments = readonly (Word | WordList)[]

export const wordsOf = (args: Arguments): Word[] =>
  args.flatMap(arg => (arg instanceof WordList ? arg.words : [arg]))

/** The word as a POSIX shell would need it written to take it as it is. */
export function quote(word: string): string {
  return PLAIN_WORD.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}

/** The same for any bytes, as ASCII. */
export function quoteBytes(bytes: Buffer): string {
  const octal = (run: string): string => [...run].map(byte => `\\${byte.charCodeAt(0).toString(8)}`).join('')
  return quote(bytes.toString('latin1')).replace(/[\x80-\xff]+/g, run => `'"$(printf '${octal(run)}')"'`)
}

/** The words, quoted, between two pieces of shell text. */
export function shellLine(before: string, args: Arguments, after: string): Buffer {
  const pieces: Buffer[] = []
  let text = before
  for (const [at, arg] of args.entries()) {
    if (at) text += ' '
    if (typeof arg === 'string') text += quote(arg)
    else {
      pieces.push(
        Buffer.from(text),
        arg instanceof WordList ? arg.bytes : Buffer.from(quote(arg.toString('latin1')), 'latin1'),
      )
      text = ''
    }
  }
  return Buffer.concat([...pieces, Buffer.from(text + after)])
}

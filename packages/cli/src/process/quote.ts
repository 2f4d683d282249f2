/** An argument: bytes where it is not UTF-8. */
export type Word = string | Buffer

/** The word as a POSIX shell would need it written to take it as it is. */
export function quote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}

/** The same for any bytes, as ASCII. */
export function quoteBytes(bytes: Buffer): string {
  const octal = (run: string): string => [...run].map(byte => `\\${byte.charCodeAt(0).toString(8)}`).join('')
  return quote(bytes.toString('latin1')).replace(/[\x80-\xff]+/g, run => `'"$(printf '${octal(run)}')"'`)
}

/** The words, quoted, between two pieces of shell text. */
export function shellLine(before: string, words: readonly Word[], after: string): Buffer {
  if (words.every(word => typeof word === 'string'))
    return Buffer.from(before + words.map(quote).join(' ') + after)
  const quoted = words.map(word => quote(Buffer.from(word as string).toString('latin1'))).join(' ')
  return Buffer.concat([Buffer.from(before), Buffer.from(quoted, 'latin1'), Buffer.from(after)])
}

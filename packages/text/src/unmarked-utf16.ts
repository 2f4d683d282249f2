type Verdict = 'utf-16le' | 'utf-16be' | 'other' | 'too-early'

/** The most bytes that are looked at. */
const WINDOW = 256

const isLineEnd = (code: number): boolean => code === 10 || code === 13
const isLatin1 = (unit: number): boolean => unit > 0 && unit < 0x100
const isSeparator = (unit: number): boolean => ',;\t|" '.includes(String.fromCharCode(unit))
/** From Greek to Arabic, and Thai: one byte of each letter is a control code, which other text does not have. */
const isAlphabetic = (unit: number): boolean => (unit >= 0x370 && unit < 0x700) || unit >> 8 === 0x0e

/** The byte order that the zero byte of a first character shows, if that is ASCII or Latin-1. */
export function byFirstCharacter([first, second]: Uint8Array): Verdict | undefined {
  if (second === undefined || !first === !second) return undefined
  return first ? 'utf-16le' : 'utf-16be'
}

function judgeAs(order: 'utf-16le' | 'utf-16be', head: Uint8Array, isAll: boolean): Verdict {
  const view = new DataView(head.buffer, head.byteOffset, head.length)
  const units: number[] = []
  let isSuspect = false
  for (let at = 0; at + 1 < head.length; at += 2) {
    const unit = view.getUint16(at, order === 'utf-16le')
    isSuspect ||= at ? isSeparator(unit) : isLatin1(unit) || isAlphabetic(unit)
    if (isSuspect && isLineEnd(unit)) return order
    // A line of ordinary text has ended, and a live stream must not wait for more. But 名 has the byte of a CR.
    const ends = (byte: number): boolean => byte === 10 || (byte === 13 && at > 0)
    if (!isSuspect && head.subarray(at, at + 2).some(ends)) return 'other'
    units.push(unit)
  }
  const endsPlainly = !isSuspect && head.length > 1 && head.length % 2 && isLineEnd(head.at(-1) as number)
  if (!isAll) return endsPlainly ? 'other' : 'too-early'
  const isWhole = units.length >= 4 || (units.length > 0 && head.length % 2 === 0)
  return (isWhole && units.slice(0, 4).every(isLatin1)) || units.filter(isSeparator).length > 3
    ? order
    : 'other'
}

/** Tells UTF-16 by its whole first line, so that other text may hold a zero byte. `ended` says that no more will come. */
export function byFirstLine(bytes: Uint8Array, ended: boolean): Verdict {
  // JSON may have no line end to wait for.
  if ((bytes[0] === 0x5b || bytes[0] === 0x7b) && bytes[1]) return 'other'
  const head = bytes.subarray(0, WINDOW)
  const isAll = ended || head.length === WINDOW
  // The orders are tried on ever more bytes, as if those came one by one, so that chunks make no difference.
  for (let length = 1; length <= head.length; length++) {
    if (head[length - 1] && !isLineEnd(head[length - 1] as number) && length < head.length) continue
    const part = head.subarray(0, length)
    const isLast = isAll && length === head.length
    const verdicts = [judgeAs('utf-16le', part, isLast), judgeAs('utf-16be', part, isLast)]
    const found = verdicts.find(verdict => verdict.startsWith('utf'))
    if (found || !verdicts.includes('too-early')) return found ?? 'other'
  }
  return isAll ? 'other' : 'too-early'
}

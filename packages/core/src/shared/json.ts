// JSON in which integers keep all their digits. The built-in functions round a long one, and refuse a bigint.

/** No integer of fewer digits is beyond 2⁵³. */
const LONG = 16
const BYTE_ORDER_MARK = 0xfeff
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g
const INTEGER = /^\s*[-+]?\d+\s*$/

/** Whether the text is an integer that a number cannot be trusted to hold. */
export const isLongInteger = (text: string): boolean =>
  text.length >= LONG && INTEGER.test(text) && !Number.isSafeInteger(Number(text))

/** Files that were joined leave their marks at the starts of lines. */
export const withoutMark = (text: string): string =>
  text.charCodeAt(0) === BYTE_ORDER_MARK ? text.replace(/^\ufeff+/, '') : text

/** Puts quotes around the numbers of valid JSON that pass the test. */
export function quoteNumbers(json: string, test: (number: string) => boolean): string {
  return json.replace(STRING_OR_NUMBER, token => (token[0] !== '"' && test(token) ? `"${token}"` : token))
}

/** As `JSON.parse`, but an integer beyond 2⁵³ is a bigint, and a byte-order mark may come first. */
export function parseJson(text: string): unknown {
  let rounded: unknown
  try {
    rounded = JSON.parse(text)
  } catch (error) {
    if (text.charCodeAt(0) === BYTE_ORDER_MARK) return parseJson(withoutMark(text))
    throw error
  }
  if (!mayHoldLongInteger(text)) return rounded
  return restore(rounded, JSON.parse(quoteNumbers(text, isLongInteger)))
}

function isDigit(text: string, at: number): boolean {
  if (at < 0 || at >= text.length) return false
  const code = text.charCodeAt(at)
  return code >= 48 && code <= 57
}

/** Every text pays for this, so it looks only at each sixteenth character, which no long integer can avoid. */
function mayHoldLongInteger(json: string): boolean {
  for (let at = LONG - 1; at < json.length; at += LONG) {
    // A long run of digits also reaches halfway to one of the neighbouring stops.
    if (!isDigit(json, at) || !(isDigit(json, at - LONG / 2) || isDigit(json, at + LONG / 2))) continue
    let start = at
    while (isDigit(json, start - 1)) start--
    while (isDigit(json, at)) at++
    if (at - start < LONG) continue
    const isFractionOrText = json[start - 1] === '.' || json[start - 1] === '"'
    if (!isFractionOrText && isLongInteger(json.slice(start, at))) return true
  }
  return false
}

/** The two differ only where the first has a rounded number, and the second its digits as text. */
function restore(rounded: unknown, quoted: unknown): unknown {
  if (typeof rounded === 'number' && typeof quoted === 'string') return BigInt(quoted)
  if (typeof rounded !== 'object' || !rounded) return rounded
  const fields = rounded as Record<string, unknown>
  for (const key of Object.keys(fields))
    fields[key] = restore(fields[key], (quoted as Record<string, unknown>)[key])
  return fields
}

/** As `JSON.stringify`, but a bigint is its digits, and what JSON has no form for is `null`, as in an array. */
export function stringifyJson(value: unknown, indent?: number): string {
  try {
    return JSON.stringify(value, null, indent) ?? 'null'
  } catch {
    // Only now, since a replacer is slow. An error with any other cause comes again.
    return stringifyWithBigints(value, indent)
  }
}

/** A replacer cannot give bare digits, so it leaves a placeholder, which is random so that no data can hold it. */
function stringifyWithBigints(value: unknown, indent: number | undefined): string {
  const placeholder = `bigint ${Math.random()}`
  const bigints: bigint[] = []
  function setAside(_key: string, field: unknown): unknown {
    if (typeof field !== 'bigint') return field
    bigints.push(field)
    return placeholder
  }
  let next = 0
  return JSON.stringify(value, setAside, indent).replaceAll(`"${placeholder}"`, () => `${bigints[next++]}`)
}

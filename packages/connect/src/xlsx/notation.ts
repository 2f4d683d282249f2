// How a sheet writes places, text and dates.

const DAY = 86_400_000
/** The day number of 1970-01-01, counted from 1900 and from 1904. */
const EPOCH = { 1900: 25_569, 1904: 24_107 }
/** Excel counts a 29 February 1900, so days before this one are off by one. */
export const FIRST_TRUE_DAY = 61
/** 10000-01-01. */
export const END_OF_DATES = 2_958_466

/** 0 is A, 26 is AA. */
export function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26))
}

/** The column of a reference such as `'AB12'`, in either case, or -1 if it names none. */
export function columnIndex(reference: string): number {
  let number = 0
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    number = number * 26 + (reference.charCodeAt(at) % 32)
  return number - 1
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
/** Markup, what XML cannot hold or would change, and the start of what would read as an escape. */
const SPECIAL = /[&<>"\ufffe\uffff\p{Cs}]|[^\t\n -\u{10ffff}]|_(?=x[\da-f]{4}_)/giu

export function escapeText(text: string): string {
  return text.replace(
    SPECIAL,
    found => ENTITIES[found] ?? `_x${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  )
}

export function unescapeText(text: string): string {
  return text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text
}

/** A sheet has no time zone; its times are taken for UTC. */
export function toDayNumber(date: Date): number {
  return date.getTime() / DAY + EPOCH[1900]
}

export function fromDayNumber(days: number, since: 1900 | 1904): Date {
  // Only programs without Excel's extra day write negative days.
  const leap = since === 1900 && days >= 0 && days < FIRST_TRUE_DAY - 1 ? 1 : 0
  return new Date(Math.round((days + leap - EPOCH[since]) * DAY))
}

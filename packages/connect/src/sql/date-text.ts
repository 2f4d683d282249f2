import { originalOf } from '@batch/csv/internal'
import { plainFraction } from './number-text.js'
import { DATE_ORDERS, type DateOrder, type ValueSettings } from './value-options.js'
import type { ColumnType, Report, ValueReader } from './value-reader.js'
import { toWallTime } from './wall-time.js'

/** Three numbers, of which the first is no full year. */
const SHORT_DATE = /^\s*(\d\d?)(?:[-./] ?| )(\d\d?)(?:[-./] ?| )(\d{4}|\d\d?)(?![\d:]),?/
const SIX_DIGITS = /^\s*(\d\d)(\d\d)(\d\d)(?![\d.])/
const TIME =
  /(?<!\d)(\d\d?:\d\d?(?::\d\d?)?|(?<=\dT|\d{8} )\d{4}(?:\d\d)?(?![\d:]))(?:\.(\d+))?\s*([ap]m\b)?(.*)/i
const ZONE = /^(?!BC|AD)([-+]\s?\d|[a-z])/i
/** PostgreSQL takes these for the time of the load. */
const RELATIVE = /\b(now|today|tomorrow|yesterday)\b/i
/** A year of two digits below this is after 2000, as in PostgreSQL and MySQL. */
const PIVOT = 70

const isInCalendar = (year: number, month: number, day: number): boolean =>
  month >= 1 &&
  month <= 12 &&
  day >= 1 &&
  (day <= 28 || Date.UTC(year, month - 1, day) < Date.UTC(year, month))

/** The day in ISO form, if these numbers make one in this order. */
function toDay(numbers: readonly string[], order: DateOrder): string | undefined {
  const year = numbers[order.indexOf('y')] as string
  const month = numbers[order.indexOf('m')] as string
  const day = numbers[order.indexOf('d')] as string
  const century = year.length === 2 ? (Number(year) < PIVOT ? '20' : '19') : ''
  const iso = `${century}${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`
  return iso.length === 10 && isInCalendar(Number(century + year), Number(month), Number(day))
    ? iso
    : undefined
}

function readings(numbers: readonly string[]): string[] {
  const days = DATE_ORDERS.map(order => toDay(numbers, order))
  return days.filter((day, at): day is string => day !== undefined && days.indexOf(day) === at)
}

/** Puts the day in ISO form, where the options say how to read it. */
function withIsoDay(text: string, type: ColumnType, settings: ValueSettings, report: Report): string {
  const { dateOrder, strict } = settings
  // In SQLite, a number may be a count of days or seconds.
  const [written, ...numbers] =
    SHORT_DATE.exec(text) ?? (type.takesAnyText ? null : SIX_DIGITS.exec(text)) ?? []
  if (!written) return text
  const days = dateOrder ? [toDay(numbers, dateOrder)] : readings(numbers)
  const [day] = days
  if (days.length > 1)
    report({ kind: 'ambiguous', option: 'dateOrder', problem: `which could be ${days.join(' or ')}` })
  if (!dateOrder && !strict) return text
  const problem = `which is no date${dateOrder ? ` in the order ${dateOrder}` : ''}`
  if (!day) report({ kind: 'invalid', option: 'dateOrder', problem })
  return day + text.slice(written.length)
}

/** What the column would not keep of a time, if anything. */
function lostPart(text: string, { kind, scale = Infinity }: ColumnType): string | undefined {
  const [, clock, fraction = '', half = '', rest = ''] = TIME.exec(text) ?? []
  if (!clock) return undefined
  if (kind === 'day') {
    const sinceMidnight = /am/i.test(half) ? clock.replace(/^12/, '') : clock
    return /[1-9]/.test(sinceMidnight + fraction) ? 'time of day' : undefined
  }
  if (kind === 'wallTime' && ZONE.test(rest)) return 'time zone'
  return /[1-9]/.test(fraction.slice(scale)) ? 'fraction of a second' : undefined
}

function checkKept(text: string, type: ColumnType, report: Report): void {
  const part = lostPart(text, type)
  if (part) report({ kind: 'changed', option: 'strict', problem: `whose ${part} the column does not keep` })
}

/** The wall time that is written for a Date. */
function wallTimeOf(date: Date, timezone = 'local'): string {
  const original = originalOf(date)
  if (original && original.kind !== 'instant') return original.text.replace(/Z$/, '')
  return toWallTime(date, timezone) + (/\.\d+/.exec(original?.text ?? date.toISOString())?.[0] ?? '')
}

function plainDate({ kind, scale = 9 }: ColumnType): string {
  const day = '\\d\\d\\d\\d-\\d\\d-\\d\\d'
  if (kind === 'day') return day
  const zone = kind === 'instant' ? '(?:Z|[-+]\\d\\d(?::?\\d\\d)?)?' : ''
  const time = `\\d\\d:\\d\\d(?::\\d\\d${plainFraction(scale)})?${zone}`
  return `${day}(?:[T ]${time})?|${time}`
}

export function dateReader(type: ColumnType, settings: ValueSettings): ValueReader {
  return {
    plain: plainDate(type),
    read(given, report) {
      const text = type.hasNoDay ? given : withIsoDay(given, type, settings, report)
      if (!type.takesAnyText && RELATIVE.test(text))
        report({ kind: 'changed', option: 'strict', problem: 'which depends on when it is loaded' })
      checkKept(text, type, report)
      return text
    },
    check(value, report) {
      if (typeof value !== 'object' || type.takesAnyText || Number.isNaN(value.getTime())) return
      const keepsMilliseconds = type.kind !== 'day' && (type.scale ?? 3) >= 3
      if (keepsMilliseconds && !originalOf(value)) return
      checkKept(wallTimeOf(value, type.timezone), type, report)
    },
  }
}

import { remember } from '@batch/csv/internal'
import { kindOf } from './formats.js'
import { END_OF_DATES, fromDayNumber } from './notation.js'
import type { SharedStrings } from './shared-strings.js'
import type { Workbook } from './workbook.js'
import type { Attributes } from './xml-parser.js'

/** An empty cell is `null`. A time of day is text such as `'13:05:00'`, and so is an error such as `'#DIV/0!'`. */
export type XlsxValue = string | number | boolean | Date | null

/** 0001-01-01. Excel has no dates before 1900, but LibreOffice counts back to them. */
const START_OF_DATES = -693_593

function toBoolean(text: string): boolean | undefined {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true'
  return Number.isNaN(Number(text)) ? undefined : Number(text) !== 0
}

/**
 * A column without a time zone must get the day and time that the sheet shows, not those of the local zone.
 * The text keeps its Z for every other destination, since a sheet's times are taken for UTC.
 */
const asShown = (date: Date): Date => remember(date, { kind: 'wallTime', text: date.toISOString() })

function fromIsoText(text: string): XlsxValue | undefined {
  if (!/^\d{4}-/.test(text)) return text
  const date = new Date(/[T ][\d:.]*$/.test(text) ? `${text}Z` : text)
  return Number.isNaN(date.getTime()) ? undefined : asShown(date)
}

function fromNumber(text: string, style: number, { formats, since }: Workbook): XlsxValue | undefined {
  const number = Number(text)
  if (!Number.isFinite(number)) return undefined
  // An integer whose digits a number would change is text, as the writer stores it.
  if (!Number.isSafeInteger(number) && /^-?\d+$/.test(text) && `${number}` !== text) return text
  const kind = kindOf(number, formats[style])
  if (kind === 'number' || number < START_OF_DATES || number >= END_OF_DATES) return number
  if (kind === 'time' && number >= 0 && number < 1)
    return fromDayNumber(number, 1904).toISOString().slice(11, 23).replace('.000', '')
  return asShown(fromDayNumber(number, since))
}

/** Undefined if the cell is damaged. */
export function toValue(
  content: string,
  { t: type, s: style }: Attributes,
  workbook: Workbook,
  strings: SharedStrings,
): XlsxValue | undefined {
  if (type === 'str' || type === 'inlineStr' || type === 'e') return content
  const text = content.trim()
  if (!text) return null
  if (type === 's') return strings.get(Number(text))
  if (type === 'b') return toBoolean(text)
  if (type === 'd') return fromIsoText(text)
  return fromNumber(text, Number(style ?? 0), workbook)
}

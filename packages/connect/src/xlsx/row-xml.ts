import { originalOf } from '@batch/csv/internal'
import { convertRow, ValueError } from '../errors.js'
import { checkedDate, toJson } from '../row-checks.js'
import { LONGEST_TEXT } from './limits.js'
import { columnName, END_OF_DATES, escapeText, FIRST_TRUE_DAY, toDayNumber } from './notation.js'
import { STYLE } from './output.js'

/** Excel keeps 15 digits. */
const BIGGEST_INTEGER = 10 ** 15

function textCell(text: string, column: string, style?: number): string {
  if (text.length > LONGEST_TEXT)
    throw new ValueError(column, `has ${text.length} characters; a cell holds at most ${LONGEST_TEXT}`)
  // No text is a formula here. The style keeps it so when someone edits the cell.
  const styled = style ?? (/^[-=+@]/.test(text) && STYLE.quoted)
  return `${styled ? ` s="${styled}"` : ''} t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is>`
}

/** A day, perhaps with a time that is no finer than a cell's milliseconds. */
const CELL_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d(?:\.\d{1,3})?)0*Z?)?$/

/** A sheet has no time zone. It shows a database's day or wall time as it was, and any other date in UTC. */
function dateCell(date: Date, column: string): string {
  const text = originalOf(date)?.text ?? checkedDate(date, column).toISOString()
  const [, day, time = '00:00:00'] = CELL_TIME.exec(text) ?? []
  const days = day ? toDayNumber(new Date(`${day}T${time}Z`)) : Number.NaN
  if (!(days >= FIRST_TRUE_DAY && days < END_OF_DATES)) return textCell(text, column)
  return ` s="${days % 1 ? STYLE.time : STYLE.day}"><v>${days}</v>`
}

/** What follows a cell's reference. What Excel has no exact form for is text. */
function cellBody(value: unknown, column: string): string {
  if (typeof value === 'string') return textCell(value, column)
  if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v>`
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new ValueError(column, `is ${value}, which a cell cannot hold`)
  if (typeof value === 'number' || typeof value === 'bigint') {
    const isExact = typeof value === 'bigint' || Number.isSafeInteger(value)
    const isLong = Math.abs(Number(value)) >= BIGGEST_INTEGER
    return isExact && isLong ? textCell(`${value}`, column) : `><v>${value}</v>`
  }
  if (value instanceof Date) return dateCell(value, column)
  if (ArrayBuffer.isView(value)) throw new ValueError(column, 'is binary, which a cell cannot hold')
  return textCell(toJson(value, column), column)
}

/** Makes the XML of rows for these columns. Rows count from 1. */
export function rowWriter(columns: readonly string[]): {
  header: string
  row(values: readonly unknown[], number: number): string
} {
  const letters = columns.map((_, at) => columnName(at))
  const titles = columns.map(
    (name, at) => `<c r="${letters[at]}1"${textCell(name, 'the header', STYLE.header)}</c>`,
  )
  return {
    header: `<row r="1">${titles.join('')}</row>`,
    row(values, number) {
      const cells = convertRow({ columns, row: values, key: [] }, (value, at) =>
        value === null || value === undefined
          ? ''
          : `<c r="${letters[at]}${number}"${cellBody(value, columns[at] as string)}</c>`,
      )
      return `<row r="${number}">${cells.join('')}</row>`
    },
  }
}

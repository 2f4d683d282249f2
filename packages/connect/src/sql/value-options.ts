import { flag, invalid } from '@batch/core/internal'

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const
export type DateOrder = (typeof DATE_ORDERS)[number]

export interface ValueOptions {
  /**
   * A row fails where the database would round, cut or guess at a value, and a date that can be read in two ways
   * stops the work. Without it, the database has its way, and there is one warning for each such column.
   * @default false
   */
  strict?: boolean | undefined
  /** How to read a date such as `03.02.2031` or `25/01/24`. One that starts with a year of four digits needs none. */
  dateOrder?: DateOrder | undefined
  /**
   * Text for a numeric column is written as `12,50` or `1.234,50`.
   * @default false
   */
  decimalComma?: boolean | undefined
  /**
   * Text that stands for NULL in the columns that are not text.
   * @example ['', 'N/A', '-']
   */
  nullText?: string | readonly string[] | undefined
}

export interface ValueSettings {
  strict: boolean
  dateOrder: DateOrder | undefined
  decimalComma: boolean
  nullText: readonly string[]
}

export function toValueSettings(options: ValueOptions): ValueSettings {
  const { dateOrder, nullText = [] } = options
  const texts = [nullText].flat()
  if (dateOrder !== undefined && !DATE_ORDERS.includes(dateOrder))
    invalid('dateOrder', "'dmy', 'mdy' or 'ymd'", dateOrder)
  if (texts.some(text => typeof text !== 'string'))
    invalid('nullText', 'a string or an array of strings', nullText)
  return {
    strict: flag('strict', options.strict),
    dateOrder,
    decimalComma: flag('decimalComma', options.decimalComma),
    nullText: texts,
  }
}

import type { ValueSettings } from './value-options.js'
import type { ColumnType, Report, ValueReader } from './value-reader.js'

const NUMBER = /^\s*[-+]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?\s*$/i

/** A number's significant digits, and how many decimals they need: 1 for `1.50`, and -2 for `3e2`. */
export function parseNumber(text: string): { digits: string; decimals: number } | undefined {
  const [isNumber, whole = '', fraction = '', exponent = 0] = NUMBER.exec(text) ?? []
  if (!isNumber) return undefined
  const all = whole + fraction
  let end = all.length
  while (all[end - 1] === '0') end--
  const decimals = end ? end - whole.length - Number(exponent) : -Infinity
  return { digits: all.slice(0, end).replace(/^0+/, ''), decimals }
}

/** The digits and marks of an amount, without its sign, currency or exponent. */
const AMOUNT = /[.,]?\d(?:[\d.,\s]*\d)?/
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([.\s]\d{3})+)(,\d+)?$/
const WITH_POINT = /^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d+)?$/

function fromDecimalComma(text: string, report: Report): string {
  return text.replace(AMOUNT, amount => {
    if (!WITH_COMMA.test(amount))
      report({ kind: 'invalid', option: 'decimalComma', problem: 'which is no number with a decimal comma' })
    return amount.replace(/[.\s]/g, '').replace(',', '.')
  })
}

function checkScale(text: string, scale: number, report: Report): void {
  if ((parseNumber(text)?.decimals ?? -Infinity) > scale)
    report({ kind: 'changed', option: 'strict', problem: `which the column rounds to ${scale} decimals` })
}

/** Spares most numbers being written out and parsed. */
const fitsScale = (value: unknown, scale: number): boolean =>
  typeof value === 'number' && Math.round(value * 10 ** scale) / 10 ** scale === value

/** SQLite keeps text that is no number, and makes a double of any number that is no 64-bit integer. */
function checkStoredAsNumber(text: string, { isDouble }: ColumnType, report: Report): void {
  const number = parseNumber(text)
  if (!number) {
    const option = /\d,\d/.test(text) ? 'decimalComma' : 'nullText'
    report({ kind: 'changed', option, problem: 'which is no number' })
    return
  }
  const isInteger = /^\s*[-+]?\d{1,19}\s*$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)
  if (isInteger && !isDouble) return
  // A double may be written with more digits than it needs, as 0.10000000000000001 is.
  const stored = Number(text).toPrecision(Math.min(number.digits.length || 1, 100))
  if (parseNumber(stored)?.digits !== number.digits)
    report({ kind: 'changed', option: 'strict', problem: 'which has more digits than the column keeps' })
}

/**
 * The source of a regular expression for any fraction that this scale keeps. It matches a text in just one way: with
 * two, a line of many columns would take exponential time to fail.
 */
export const plainFraction = (scale: number): string => `(?:\\.(?:\\d{0,${scale}}|\\d{${scale}}0+))?`

function plainNumber(scale: number, decimalComma: boolean, wholeDigits = '+'): string {
  if (scale < 0) return '0'
  return `-?\\d${wholeDigits}${scale && !decimalComma ? plainFraction(scale) : ''}`
}

export function numberReader(type: ColumnType, { decimalComma }: ValueSettings): ValueReader | undefined {
  const { scale, takesAnyText } = type
  if (scale === undefined && !takesAnyText && !decimalComma) return undefined
  return {
    // A double keeps any 15 digits.
    plain: scale === undefined ? plainNumber(6, decimalComma, '{1,9}') : plainNumber(scale, decimalComma),
    read(given, report) {
      const text = decimalComma ? fromDecimalComma(given, report) : given
      if (scale !== undefined) checkScale(text, scale, report)
      if (takesAnyText) checkStoredAsNumber(text, type, report)
      return text
    },
    check(value, report) {
      if (scale !== undefined && !fitsScale(value, scale)) checkScale(`${value}`, scale, report)
      if (takesAnyText && typeof value === 'bigint') checkStoredAsNumber(`${value}`, type, report)
    },
  }
}

/** PostgreSQL skips the mark for thousands wherever it stands in an amount, so that `12,50` is 1250, and takes `-` for 0. */
export function moneyReader(
  { scale = 2, hasDecimalComma = false }: ColumnType,
  { decimalComma }: ValueSettings,
): ValueReader {
  function check(text: string, report: Report): void {
    const given = AMOUNT.exec(text)?.[0].replace(/\s/g, '') ?? ''
    const amount = hasDecimalComma ? given.replace(/[.,]/g, mark => (mark === '.' ? ',' : '.')) : given
    if (!amount) report({ kind: 'changed', option: 'nullText', problem: 'which is no amount' })
    else if (WITH_POINT.test(amount)) checkScale(amount.replaceAll(',', ''), scale, report)
    else
      report({ kind: 'changed', option: 'decimalComma', problem: 'whose decimal mark the column leaves out' })
  }
  return {
    plain: plainNumber(scale, decimalComma || hasDecimalComma),
    read(given, report) {
      const text = decimalComma && !hasDecimalComma ? fromDecimalComma(given, report) : given
      check(text, report)
      return text
    },
    check: (value, report) => check(`${value}`, report),
  }
}

/** The words that PostgreSQL takes. */
const TRUE = /^\s*(t|true|y|yes|on)\s*$/i
const FALSE = /^\s*(f|false|n|no|off)\s*$/i

export function booleanReader({ takesAnyText }: ColumnType, { strict }: ValueSettings): ValueReader {
  return {
    plain: '\\d',
    read(text, report) {
      if (strict && TRUE.test(text)) return '1'
      if (strict && FALSE.test(text)) return '0'
      if (takesAnyText && !parseNumber(text))
        report({ kind: 'changed', option: strict ? 'nullText' : 'strict', problem: 'which is not 0 or 1' })
      return text
    },
  }
}

const DECIMAL = /^([-+]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d+))?$/i
const MOST_DIGITS = 38
const LEAST_EXPONENT = -130
const MOST_EXPONENT = 125

/** A number as DynamoDB keeps it, the same for `1`, `1.0` and `10e-1`. */
interface Decimal {
  sign: '-' | ''
  /** Without zeros at either end, and so empty for zero. */
  digits: string
  /** The power of ten of the first digit. */
  exponent: number
}

export function toDecimal(text: string): Decimal {
  const [, sign, whole = '', fraction = '', power = '0'] = DECIMAL.exec(text) ?? []
  const significant = (whole + fraction).replace(/^0+/, '')
  if (!significant) return { sign: '', digits: '', exponent: 0 }
  return {
    sign: sign === '-' ? '-' : '',
    digits: significant.replace(/0+$/, ''),
    exponent: Number(power) + significant.length - fraction.length - 1,
  }
}

/** Ends the sentence "The value …", if DynamoDB cannot keep the number. */
export function problemOfNumber(text: string): string | false {
  if (!DECIMAL.test(text)) return `is ${text}, which DynamoDB cannot keep`
  const { digits, exponent } = toDecimal(text)
  if (digits.length > MOST_DIGITS) return `has more than the ${MOST_DIGITS} digits that DynamoDB keeps`
  return (exponent < LEAST_EXPONENT || exponent > MOST_EXPONENT) && 'is beyond the range of DynamoDB'
}

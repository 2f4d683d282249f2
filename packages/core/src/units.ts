import { invalid } from './options.js'

/** Milliseconds, or text with a unit: `'500ms'`, `'2s'`, `'1.5m'`, `'1h'`. */
export type Duration = number | string

/** Bytes, or text with a unit: `'256KiB'` (powers of 1024), `'1MB'` (powers of 1000). */
export type ByteSize = number | string

type Units = Record<string, number>

/** A number as it is, and text by its unit. Anything else is NaN. */
const quantity = (value: number | string, units: Units): number => {
  if (typeof value === 'number') return value
  const [, amount, unit] = /^([\d.]+) ?(.*)$/.exec(value) ?? []
  // Rounded, since 2.3 * 1e6 is a little less than 2,300,000.
  return +((amount as unknown as number) * (units[unit?.toLowerCase() as string] as number)).toFixed(3)
}

// `setTimeout` fires at once when asked to wait 2 ** 31 ms or longer.
export const toMilliseconds = (name: string, value: Duration, least = 0): number => {
  const ms = quantity(value, { ms: 1, s: 1e3, m: 6e4, h: 36e5 })
  return (ms >= least && ms < 2 ** 31) || ms === Infinity
    ? ms
    : invalid(name, `${least} or more ms, or text such as '2s', up to 24 days`, value)
}

export const toBytes = (name: string, value: ByteSize, least = 1): number => {
  const bytes = quantity(value, {
    '': 1,
    b: 1,
    kb: 1e3,
    mb: 1e6,
    gb: 1e9,
    kib: 2 ** 10,
    mib: 2 ** 20,
    gib: 2 ** 30,
  })
  return bytes >= least ? bytes : invalid(name, `${least} or more bytes, or text such as '1MB'`, value)
}

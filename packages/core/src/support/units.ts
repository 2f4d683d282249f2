import { invalid } from './checks.js'
import { LONGEST_TIMER } from './timing.js'

/** Milliseconds, or text with a unit: `'500ms'`, `'2s'`, `'1.5m'`, `'1h'`. */
export type Duration = number | string

/** Bytes, or text with a unit: `'256KiB'` (powers of 1024), `'1MB'` (powers of 1000). */
export type ByteSize = number | string

type Units = Record<string, number>

const TIME: Units = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 }
const SPELT_TIME: Units = { sec: 1000, min: 60_000, hour: 3_600_000, d: 86_400_000, day: 86_400_000 }
const SPACE: Units = { '': 1, b: 1, kb: 1e3, mb: 1e6, gb: 1e9, kib: 1024, mib: 1_048_576, gib: 1_073_741_824 }

/** A number as it is, and text by its unit. Anything else is NaN. */
function quantity(value: number | string, units: Units): number {
  if (typeof value === 'number') return value
  const [, amount, unit = ''] = /^([\d.]+) ?(.*)$/.exec(value) ?? []
  // Rounded, since 2.3 * 1e6 is a little less than 2,300,000.
  return Number((Number(amount) * Number(units[unit.toLowerCase()])).toFixed(3))
}

export function toMilliseconds(name: string, value: Duration, least = 0): number {
  const ms = quantity(value, TIME)
  if ((ms >= least && ms <= LONGEST_TIMER) || ms === Infinity) return ms
  return invalid(name, `${least} or more ms, or text such as '2s', up to 24 days`, value)
}

/** The stretch of time of a rate, which also takes the units that quotas are stated in. */
export function toPeriod(name: string, value: Duration): number {
  return toMilliseconds(name, quantity(value, SPELT_TIME) || value)
}

export function toBytes(name: string, value: ByteSize, least = 1): number {
  const bytes = quantity(value, SPACE)
  return bytes >= least ? bytes : invalid(name, `${least} or more bytes, or text such as '1MB'`, value)
}

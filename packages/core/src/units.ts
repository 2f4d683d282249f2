import { invalid } from './options.js'

/** Milliseconds, or text with a unit: `'500ms'`, `'2s'`, `'1.5m'`, `'1h'`. */
export type Duration = number | string

/** Bytes, or text with a unit: `'256KiB'` (powers of 1024), `'1MB'` (powers of 1000). */
export type ByteSize = number | string

/** `setTimeout` fires at once when asked to wait longer than this, which is about 24 days. */
export const LONGEST_TIMER: number = 2 ** 31 - 1

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1e3, m: 6e4, h: 36e5 }

export function toMilliseconds(name: string, value: Duration): number {
  const [, amount, unit = ''] = /^(\d*\.?\d+) ?(ms|s|m|h)$/.exec(String(value)) ?? []
  const ms = typeof value === 'number' ? value : Number(amount) * (MILLISECONDS[unit] as number)
  return (ms >= 0 && ms <= LONGEST_TIMER) || ms === Infinity
    ? ms
    : invalid(name, "milliseconds or a duration such as '500ms' or '2s', up to 24 days", value)
}

export function toBytes(name: string, value: ByteSize, least = 1): number {
  const [, amount, prefix = ' ', binary] =
    /^(\d*\.?\d+) ?(?:(?:([kmg])(i)?)?b)?$/.exec(String(value).toLowerCase()) ?? []
  const unit = (binary ? 1024 : 1000) ** ' kmg'.indexOf(prefix)
  const bytes = typeof value === 'number' ? value : Math.round(Number(amount) * unit)
  return bytes >= least ? bytes : invalid(name, `${least} or more bytes, or a size such as '256KiB'`, value)
}

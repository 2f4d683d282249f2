/** Throws the error for a bad option: its name, what it takes and what it got. */
export function invalid(name: string, takes: string, got: unknown): never {
  throw new TypeError(`${name} must be ${takes}, got ${describe(got)}`)
}

function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`
  return Object(value) === value ? typeof value : String(value)
}

export function checkOptions(options: unknown): void {
  if (Object(options) !== options) invalid('options', 'an object', options)
}

/** Checks an option that may be left out. `null` is not left out, so `check` refuses it. */
export function optional<Given, Checked>(
  name: string,
  value: Given | undefined,
  check: (name: string, value: Given, least?: number) => Checked,
  least?: number,
): Checked | undefined {
  return value === undefined ? undefined : check(name, value, least)
}

/** Checks an option that counts things. `Infinity` is a count too. */
export function count(name: string, value: number, least = 1): number {
  const isWhole = Number.isInteger(value) || value === Infinity
  return isWhole && value >= least ? value : invalid(name, `a whole number, ${least} or more`, value)
}

/** Checks an option that is on or off, and may be left out. */
export function flag(name: string, value: boolean | undefined, otherwise = false): boolean {
  if (value === undefined) return otherwise
  return typeof value === 'boolean' ? value : invalid(name, 'a boolean', value)
}

/** Checks an option that must be a function. */
export function callback<F>(name: string, value: F): F {
  return typeof value === 'function' ? value : invalid(name, 'a function', value)
}

/** Checks options that are functions where they are given. */
export function callbacks(options: Record<string, unknown>): void {
  for (const name in options) optional(name, options[name], callback)
}

export function array<T>(name: string, value: unknown): readonly T[] {
  return Array.isArray(value) ? value : invalid(name, 'an array', value)
}

export function abortSignal(name: string, value: AbortSignal): AbortSignal {
  return (value as Partial<AbortSignal>)?.addEventListener ? value : invalid(name, 'an AbortSignal', value)
}

/** Checks an option that lists names, where it is given. */
export function nameList(name: string, value: unknown): void {
  const sound = Array.isArray(value) && value.length && value.every(each => typeof each === 'string')
  if (!sound && value !== undefined) invalid(name, 'one or more names', value)
}

/** Throws the error for a bad option: its name, what it takes and what it got. */
export function invalid(name: string, takes: string, got: unknown): never {
  const kind = typeof got
  const shown = kind === 'string' ? `'${got}'` : Object(got) === got ? `a value of type ${kind}` : String(got)
  throw new TypeError(`${name} must be ${takes}, got ${shown}`)
}

/** Checks an option that counts things. */
export function count(name: string, value: number, least = 1): number {
  const whole = Number.isInteger(value) || value === Infinity
  return whole && value >= least ? value : invalid(name, `a whole number, ${least} or more`, value)
}

/** Checks an option that is on or off. */
export function flag(name: string, value: boolean | undefined, otherwise = false): boolean {
  return value === undefined
    ? otherwise
    : typeof value === 'boolean'
      ? value
      : invalid(name, 'a boolean', value)
}

/** Checks an option that must be a function. */
export function callback<F>(name: string, value: F): F {
  return typeof value === 'function' ? value : invalid(name, 'a function', value)
}

/** Checks options that are functions where they are given. */
export function callbacks(options: Record<string, unknown>): void {
  for (const name in options) if (options[name] !== undefined) callback(name, options[name])
}

/** Throws the error for a bad option: its name, what it takes and what it got. */
export const invalid: (name: string, takes: string, got: unknown) => never = (name, takes, got) => {
  throw TypeError(
    `${name} must be ${takes}, got ${typeof got === 'string' ? `'${got}'` : Object(got) === got ? typeof got : String(got)}`,
  )
}

/** Checks that they are an object. */
export function checkOptions(options: unknown): void {
  checked(options, {})
}

export const abortSignal = (name: string, value: AbortSignal): AbortSignal =>
  (value as Partial<AbortSignal>)?.addEventListener ? value : invalid(name, 'an AbortSignal', value)

/** Checks an option that lists names, where it is given. */
export function nameList(name: string, value: unknown): void {
  const sound = Array.isArray(value) && value.length && value.every(each => typeof each === 'string')
  if (!sound && value !== undefined) invalid(name, 'one or more names', value)
}

/** Checks an option that counts things. */
export const count = (name: string, value: number, least = 1): number =>
  typeof value === 'number' && value >= least && !(value % 1)
    ? value
    : invalid(name, `a whole number, ${least} or more`, value)

/** Checks an option that is on or off. */
export const boolean = (name: string, value: boolean): boolean =>
  typeof value === 'boolean' ? value : invalid(name, 'a boolean', value)

/** The same, for one that may be left out. */
export const flag = (name: string, value: boolean | undefined, otherwise = false): boolean =>
  value === undefined ? otherwise : boolean(name, value)

/** Checks an option that must be a function. */
export const callback = <F>(name: string, value: F): F =>
  typeof value === 'function' ? value : invalid(name, 'a function', value)

/** Checks options that are functions where they are given. */
export function callbacks(options: Record<string, unknown>): void {
  for (const name in options) if (options[name] !== undefined) callback(name, options[name])
}

/** For each option: what checks it and gives its value, its default, and the least that it may be. */
type Checks<Given, Checked> = {
  [K in keyof Checked & keyof Given]-?: [
    check: (name: string, value: Exclude<Given[K], undefined>, least?: number) => Checked[K],
    otherwise?: Checked[K],
    least?: number,
  ]
}

/** The options that `checks` names, checked and with their defaults. `prefix` leads their names in errors. */
export const checked = <Given, Checked>(
  options: Given,
  checks: Checks<Given, Checked>,
  prefix = '',
): Checked => {
  if (Object(options) !== options) invalid('options', 'an object', options)
  const values: Record<string, unknown> = {}
  for (const name in checks) {
    const [check, otherwise, least] = checks[name as keyof typeof checks]
    const value = options[name as keyof Given]
    values[name] = value === undefined ? otherwise : check(prefix + name, value as never, least)
  }
  return values as Checked
}

export type Fields = readonly (string | null)[]

type Row = Record<string, string | null>

/**
 * A store of its own for each column is several times faster than a loop. The code holds positions only: the
 * names reach it as arguments.
 */
function compile(names: readonly string[]): new (fields: Fields) => Row {
  const stores = names.map((_, at) => `this[name${at}] = fields[${at}]`)
  const code = `return function (fields) { ${stores.join(';')} }`
  const Made = new Function(...names.map((_, at) => `name${at}`), code)(...names)
  Made.prototype = Object.prototype
  return Made
}

/** Makes plain objects from fields. */
export function rowMaker(names: readonly string[]): (fields: Fields) => Row {
  try {
    // Assigning to `__proto__` would not make a property.
    if (names.length <= 256 && !names.some(name => name in Object.prototype)) {
      const Made = compile(names)
      return fields => new Made(fields)
    }
  } catch {
    // The host forbids generated code.
  }
  return fields => Object.fromEntries(names.map((name, at) => [name, fields[at] as string | null]))
}

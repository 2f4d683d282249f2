import { distance } from 'fastest-levenshtein'

/** Finds a name in a table, or throws an error that offers the nearest one. */
export function lookUp<T>(kind: string, name: string, table: Readonly<Record<string, T>>): T {
  if (Object.hasOwn(table, name)) return table[name] as T
  const away = (known: string): number => distance(known.toLowerCase(), name.toLowerCase())
  const [nearest] = Object.keys(table).sort((a, b) => away(a) - away(b))
  throw new Error(`unknown ${kind} '${name}'; ${nearest ? `did you mean '${nearest}'?` : 'it takes none'}`)
}

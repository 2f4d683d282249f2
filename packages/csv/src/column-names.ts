/** Gives each column a name of its own: `id`, `id_2`, and `column_3` for one that has none. */
export function uniqueNames(names: readonly string[]): string[] {
  const written = new Set(names)
  const used = new Set<string>()
  return names.map((name, at) => {
    const base = name || `column_${at + 1}`
    let unique = base
    for (let copy = 2; used.has(unique) || (unique !== name && written.has(unique)); copy++)
      unique = `${base}_${copy}`
    used.add(unique)
    return unique
  })
}

/** Whether the cells spell these names, whatever their case and the spaces around them. Empty cells may follow, and an empty name fits any. */
export function sameNames(cells: readonly (string | null)[], columns: readonly string[]): boolean {
  const plain = (name: string | null | undefined): string => (name ?? '').trim().toLowerCase()
  const fits = (cell: string | null, at: number): boolean =>
    columns[at] === '' || plain(cell) === plain(columns[at])
  return cells.length >= columns.length && columns.some(Boolean) && cells.every(fits)
}

/** How many rows are looked at to find the header. */
export const SAMPLE = 10

/** One of the first rows of a CSV file or a sheet. Blank rows are not among them. */
export interface TopRow {
  /** How many of its cells hold something. */
  filled: number
  afterBlank: boolean
}

/** What only the format can tell, since a CSV row has a count of fields, and a sheet's cells have types. */
export interface TitleEvidence<Row> {
  /** Whether this row, in a top where none has more than one cell, may be a line of a title. */
  mayBeTitle(row: Row): boolean
  /** Whether the blank row above this one is reason enough to take wider lines for a title. */
  standsApart(row: Row): boolean
  /** Whether the rows from this one on make a table, under a title that is `titleWidth` cells wide. */
  headsTable(row: Row, at: number, titleWidth: number): boolean
}

/** A year may well name a column, where another number would be a value. */
export const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell)

/** How many rows are a title. Its lines have one cell each, or have fewer than the header and stand apart from it. */
export function titleLength<Row extends TopRow>(rows: readonly Row[], evidence: TitleEvidence<Row>): number {
  for (const [at, row] of rows.entries()) {
    const title = rows.slice(0, at)
    const titleWidth = Math.max(...title.map(line => line.filled))
    if (!title.length || row.filled <= titleWidth) continue
    const oneCellEach = titleWidth === 1 && title.every(evidence.mayBeTitle)
    const looksLikeTitle = oneCellEach || (row.afterBlank && evidence.standsApart(row))
    if (looksLikeTitle && evidence.headsTable(row, at, titleWidth)) return at
  }
  return 0
}

import { CsvError } from '@batch/csv'
import { type Dialect, Table } from '@batch/csv/internal'
import { Records } from './records.js'

/** Cuts a file's text into bundles of plain rows, which are not split into fields, and other records. */
export class RecordSplitter {
  readonly table: Table
  readonly #dialect: Dialect

  constructor(dialect: Dialect) {
    this.table = new Table(dialect)
    this.#dialect = dialect
  }

  get delimiter(): string {
    return this.table.layout?.delimiter ?? ','
  }

  /** The next record, or up to `most` plain rows. Undefined if the text so far has no further whole one. */
  next(most: number): Records | undefined {
    for (;;) {
      const plain = this.#mayPass() && this.#plainRows(most)
      if (plain) return plain
      const kind = this.table.read()
      if (kind === 'row') return this.#row()
      if (kind === 'bad') return this.#faulty(this.table.reason, this.table.remedy)
      if (!kind) return undefined
    }
  }

  #mayPass(): boolean {
    const { width, names } = this.table
    const { quote, nullOnEmpty } = this.#dialect
    return nullOnEmpty && quote === '"' && width === (names?.length ?? width)
  }

  #plainRows(most: number): Records | undefined {
    const { table } = this
    const { tokens } = table
    const { next: start, nextLine: line } = tokens
    let plainRows = 0
    while (plainRows < most && table.passRow()) plainRows++
    return plainRows
      ? new Records(line, tokens.text.slice(start, tokens.end), { plainRows, delimiter: this.delimiter })
      : undefined
  }

  #row(): Records {
    const { tokens, names, width } = this.table
    const columns = names?.length ?? (width || tokens.width)
    if (tokens.used > columns) return this.#faulty('has a value in a column with no name', 'columns')
    return new Records(tokens.line, tokens.raw, { fields: tokens.fields.slice(0, columns) })
  }

  #faulty(reason: string, option = ''): Records {
    const { line, raw } = this.table.tokens
    return new Records(line, raw, { fault: new CsvError(line, reason, option) })
  }
}

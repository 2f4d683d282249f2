import { CsvError } from '@batch/csv'
import { type Dialect, Table } from '@batch/csv/internal'
import { Records } from './records.js'

/** COPY takes a delimiter of one byte. A backslash or a dot could spell its end mark. */
const COPY_DELIMITER = /^(?![\\."])[\t -~]$/

const quoted = (field: string | null): string => (field === null ? '' : `"${field.replaceAll('"', '""')}"`)

/**
 * Cuts a file's text into records for COPY. PostgreSQL reads CSV by other rules than ours, so only plain rows, on
 * which the two agree, pass as they stand. Any other is read here and written anew, with every value in quotes.
 */
export class RecordSplitter {
  readonly table: Table
  readonly #dialect: Dialect

  constructor(dialect: Dialect) {
    this.table = new Table(dialect)
    this.#dialect = dialect
  }

  /** The delimiter of the text that the server is sent. */
  get delimiter(): string {
    const found = this.table.layout?.delimiter ?? ''
    return COPY_DELIMITER.test(found) ? found : ','
  }

  /** The next record, or up to `most` plain rows. Undefined if the text so far has no further whole one. */
  next(most: number): Records | undefined {
    for (;;) {
      const plain = this.#mayPass() && this.#plainRows(most)
      if (plain) return plain
      const kind = this.table.read()
      if (kind === 'row') return this.#rewritten()
      if (kind === 'bad') return this.#faulty(this.table.reason, this.table.remedy)
      if (!kind) return undefined
    }
  }

  #mayPass(): boolean {
    const { layout, width, names } = this.table
    const { quote, nullOnEmpty } = this.#dialect
    return (
      nullOnEmpty &&
      quote === '"' &&
      layout?.delimiter === this.delimiter &&
      width === (names?.length ?? width)
    )
  }

  #plainRows(most: number): Records | undefined {
    const { table } = this
    const { tokens } = table
    const { next: start, nextLine: line } = tokens
    let plainRows = 0
    while (plainRows < most && table.passRow()) plainRows++
    return plainRows ? new Records(line, tokens.text.slice(start, tokens.end), { plainRows }) : undefined
  }

  #rewritten(): Records {
    const { tokens, names, width } = this.table
    const columns = names?.length ?? (width || tokens.width)
    if (tokens.used > columns) return this.#faulty('has a value in a column with no name', 'columns')
    const rewritten = `${tokens.fields.slice(0, columns).map(quoted).join(this.delimiter)}\n`
    return new Records(tokens.line, tokens.raw, { rewritten })
  }

  #faulty(reason: string, option = ''): Records {
    const { line, raw } = this.table.tokens
    return new Records(line, raw, { fault: new CsvError(line, reason, option) })
  }
}

import type { Block, CsvShape, SourceRow } from '../../load/loader.js'
import { unusualRows } from '../../load/unusual-rows.js'
import type { Target } from '../../sql/target.js'
import type { ValueRule } from '../../sql/value-rules.js'
import type { Rows, Suspect } from '../bad-row-finder.js'
import { contextOf } from '../faults.js'
import type { Table } from '../table.js'
import type { Transaction } from '../transaction.js'
import { plainFields } from './records.js'

/** COPY takes a delimiter of one byte. A backslash or a dot could spell its end mark. */
const COPY_DELIMITER = /^(?![\\."])[\t -~]$/
/** Alone on a line, this would end the COPY, and the server would drop the rest without a word. */
const END_MARK = '\\.\n'
const LF = 10

const quoted = (field: string | null): string => (field === null ? '' : `"${field.replaceAll('"', '""')}"`)

/** A plain block as it stands, or one row that has been written anew. */
interface Piece {
  position: number
  count: number
  text: Buffer | string
}

/** All the text, and where each row starts and ends in it, by its position. */
interface Index {
  bytes: Buffer
  starts: number[]
  ends: number[]
}

function toIndex(pieces: readonly Piece[]): Index {
  const index: Index = { bytes: Buffer.concat([...toBuffers(pieces)]), starts: [], ends: [] }
  let offset = 0
  for (const { position, count, text } of pieces) {
    for (let at = position; at < position + count; at++) {
      index.starts[at] = offset
      offset =
        typeof text === 'string' ? offset + Buffer.byteLength(text) : index.bytes.indexOf(LF, offset) + 1
      index.ends[at] = offset
    }
  }
  return index
}

function* toBuffers(pieces: readonly Piece[]): Generator<Buffer> {
  let rewritten = ''
  for (const { text } of pieces) {
    if (typeof text === 'string') rewritten += text
    else {
      if (rewritten) yield Buffer.from(rewritten)
      rewritten = ''
      yield text
    }
  }
  if (rewritten) yield Buffer.from(rewritten)
}

/**
 * The rows of a batch as CSV for COPY. PostgreSQL reads CSV by other rules than ours, so only plain blocks, on which
 * the two agree, pass as they stand. Any other row is written anew, with every value in quotes.
 */
export class CsvRows implements Rows {
  readonly #shape: CsvShape
  readonly #delimiter: string
  readonly #sql: string
  readonly #rules: (ValueRule | undefined)[]
  readonly #findUnusual: ReturnType<typeof unusualRows>
  readonly #pieces: Piece[] = []
  /** The rows with line ends in their values. */
  readonly #multiline = new Map<number, string>()
  #count = 0
  #index: Index | undefined

  constructor(shape: CsvShape, target: Target, table: Table) {
    this.#shape = shape
    this.#rules = shape.columns.map(name => table.rules.get(name as string))
    this.#findUnusual = unusualRows(table.rules, shape)
    this.#delimiter = COPY_DELIMITER.test(shape.delimiter) ? shape.delimiter : ','
    const columns = shape.columns.map(name => target.quote(name as string))
    const code = this.#delimiter.charCodeAt(0).toString(16).padStart(2, '0')
    this.#sql = `COPY ${target.sql} (${columns}) FROM STDIN (FORMAT csv, ENCODING 'UTF8', DELIMITER E'\\x${code}')`
  }

  /** Takes the rows of a block that can go as they stand, and calls `addRow` in their order for the others. */
  addBlock(block: Block, position: number, addRow: (row: SourceRow, position: number) => void): void {
    const { csv, count } = block
    const { delimiter, columns } = this.#shape
    if (!csv || delimiter !== this.#delimiter || (columns.length === 1 && csv.includes(END_MARK))) {
      for (const [at, row] of block.rows().entries()) addRow(row, position + at)
      return
    }
    let [from, offset] = [0, 0]
    for (const unusual of this.#findUnusual?.(csv) ?? []) {
      const start = offset
      for (let at = from; at < unusual; at++) offset = csv.indexOf(LF, offset) + 1
      this.#add({ position: position + from, count: unusual - from, text: csv.subarray(start, offset) })
      const end = csv.indexOf(LF, offset)
      addRow(plainFields(csv.toString('utf8', offset, end), delimiter), position + unusual)
      from = unusual + 1
      offset = end + 1
    }
    this.#add({ position: position + from, count: count - from, text: csv.subarray(offset) })
  }

  #add(piece: Piece): void {
    if (piece.count) this.#pieces.push(piece)
    this.#count += piece.count
  }

  /** Throws what the rule of a column throws. */
  addRow(fields: readonly (string | null)[], position: number): void {
    const values = this.#rules.map(
      (rule, at) => (rule ? rule.apply(fields[at]) : fields[at]) as string | null,
    )
    const text = `${values.map(quoted).join(this.#delimiter)}\n`
    if (/[\r\n]./s.test(text)) this.#multiline.set(position, text)
    this.#add({ position, count: 1, text })
  }

  async send(transaction: Transaction, positions: number[]): Promise<void> {
    const pieces = positions.length === this.#count ? toBuffers(this.#pieces) : this.#select(positions)
    const stored = await transaction.copy(this.#sql, pieces)
    transaction.noteRows(this.#shape.columns as string[], positions.length - stored)
  }

  *#select(positions: number[]): Generator<Buffer> {
    this.#index ??= toIndex(this.#pieces)
    const { bytes, starts, ends } = this.#index
    let [start, end] = [0, 0]
    for (const at of positions) {
      if (starts[at] !== end) {
        if (end) yield bytes.subarray(start, end)
        start = starts[at] as number
      }
      end = ends[at] as number
    }
    if (end) yield bytes.subarray(start, end)
  }

  /** A value that its type cannot read is bad in any company, and then the server names the column. */
  suspectOf(error: unknown, positions: number[]): Suspect | undefined {
    const { line, column } = contextOf(error)
    if (!line) return undefined
    let lines = 0
    let isCertain = column !== undefined
    for (let at = 0; at < positions.length; at++) {
      const text = this.#multiline.get(positions[at] as number)
      if (text) isCertain = false
      // The server counts the LFs within quotes, but in the first record, before it has seen a line end, the CRs.
      lines += text ? text.slice(0, -1).split(at ? '\n' : '\r').length : 1
      if (lines >= line) return { at, isCertain }
    }
    return undefined
  }
}

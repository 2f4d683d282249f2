import type { Fault } from '../errors.js'
import type { Capacity } from '../faults.js'
import type { SinkOptions } from '../payload.js'
import type { TableOptions, Target } from '../sql/target.js'

/** A CSV record's fields, where `null` is an empty one without quotes; or the object of a JSON line. */
export type SourceRow = readonly (string | null)[] | Readonly<Record<string, unknown>>

/** Records that follow each other in the input. */
export interface Block {
  /** Where its first record starts, from 1. */
  readonly line: number
  readonly count: number
  /**
   * Its text, if that is plain: valid UTF-8, with each record on one line that ends in LF, a field for each of the
   * layout's columns, and double quotes only around whole fields. A database may read this by itself.
   */
  readonly csv: Buffer | undefined
  rows(): SourceRow[]
  /** Its records from `from` up to, but not with, `to`. */
  slice(from: number, to: number): Block
}

/** How the fields of CSV blocks stand. */
export interface CsvShape {
  /** For each field, the table's column, or `undefined` to leave it out. */
  columns: readonly (string | undefined)[]
  delimiter: string
}

/** SQL with the database's own placeholders. */
export interface Statement {
  sql: string
  values?: readonly (string | number)[]
}

/** The reason of each bad row, by its position among the records of the batch. */
export type BadRows = ReadonlyMap<number, Error>

export interface LoadBatch {
  blocks: readonly Block[]
  /** Unless the blocks are JSON lines. */
  shape: CsvShape | undefined
  /** With more bad rows than this, nothing is stored, and the first one's reason is thrown. */
  mostBadRows: number
  signal: AbortSignal
  /**
   * Gives a statement that is to commit together with the good rows, even if there are none. It may be asked at first
   * as if all rows were good, and again once bad ones are known. If the statement fails, no row is to blame.
   */
  record?(bad: BadRows): Statement | Promise<Statement>
}

export interface TableFacts {
  /** In the table's order. */
  columns: readonly string[]
  /** Whether a failed transaction leaves nothing stored. */
  rollsBack: boolean
}

/** Loads one table of one database. */
export interface TableLoader {
  readonly database: 'postgres' | 'mysql' | 'sqlite'
  readonly target: Target
  readonly capacity: Capacity
  /** Throws if there is no such table. */
  describe(): Promise<TableFacts>
  /** Stores the good rows in one transaction. A throw has stored nothing, and is no row's fault. */
  store(batch: LoadBatch): Promise<BadRows>
  /** Runs a statement on its own, and gives its rows. */
  query(statement: Statement): Promise<Record<string, unknown>[]>
  faultOf(error: unknown): Fault
  /** Call it after the last batch, for the warnings that need a total. */
  finish?(): void
}

/** What `postgresLoader`, `mysqlLoader` and `sqliteLoader` take, after a database and a table's name. */
export type LoaderOptions = Omit<TableOptions<unknown>, keyof SinkOptions<unknown> | 'columns'>

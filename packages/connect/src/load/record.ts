import { randomUUID } from 'node:crypto'
import type { Target } from '../sql/target.js'
import type { BadRows, LoadBatch, Statement, TableLoader } from './loader.js'

/**
 * The table `batch_loads` is a stored format. It lies in the schema of the table that is loaded, and has these rows for
 * each `table_name` and file's `sha256`:
 * - The claim, with a `first_line` of 0. Its `run` is the only one that may add batches.
 * - One for each batch, committed with the batch's rows. `covered` is JSON, `[[first, last], ...]`, and names the lines
 *   of all its records. `failed` is `[[line, reason], ...]` for the bad ones among them.
 */
const VERSION = 1
const NAME = 'batch_loads'
const COLUMNS = 'version, table_name, sha256, first_line, run, covered, failed'
const KEY = 'table_name, sha256, first_line'
/** Keeps the statement small where a reason quotes a long value. */
const LONGEST_REASON = 500

export type LineRange = [first: number, last: number]

/** Records that follow each other in one file, and have equally many lines. */
export interface FilePart {
  sha256: string
  first: number
  last: number
  count: number
}

/** What the record says of one file. */
export interface Recorded {
  /** In order, with neighbours joined. */
  covered: LineRange[]
  /** The reason of each bad row, by its first line. */
  failed: Map<number, string>
}

/** Adds a value to a statement, and gives its placeholder. */
type Bind = (value: string) => string

interface Dialect {
  /** Selects the table's `home` schema and its `name`, the same however it was spelt, or as they will be once it is made. */
  locate(bind: Bind, target: Target): string
  /** Selects a row if there is such a table. */
  find(bind: Bind, home: string, name: string, target: Target): string
  nameType: string
  textType: string
  timeType: string
  tableOptions: string
  onTakenKey: string
  shareLock: string
}

const ON_CONFLICT = `ON CONFLICT (${KEY}) DO UPDATE SET`

const DIALECTS: Record<TableLoader['database'], Dialect> = {
  postgres: {
    locate: (bind, { sql, parts }) => `SELECT ${bind(parts.at(-1) ?? '')}::name::text AS name, coalesce(
      (SELECT nspname::text FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass(${bind(sql)})),
      nullif(${bind(parts.at(-2) ?? '')}, ''), current_schema()) AS home`,
    find: (bind, home, name) => `SELECT 1 FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
      WHERE nspname = ${bind(home)} AND relname = ${bind(name)}`,
    nameType: 'TEXT',
    textType: 'TEXT',
    timeType: 'TIMESTAMPTZ',
    tableOptions: '',
    onTakenKey: ON_CONFLICT,
    shareLock: 'FOR SHARE',
  },
  mysql: {
    locate(bind, { parts }) {
      const [name = '', home] = parts.toReversed()
      return `SELECT ${home ? bind(home) : 'DATABASE()'} AS home,
        IF(@@lower_case_table_names, LOWER(${bind(name)}), ${bind(name)}) AS name`
    },
    find: (bind, home, name) =>
      `SELECT 1 FROM information_schema.tables WHERE table_schema = ${bind(home)} AND table_name = ${bind(name)}`,
    nameType: 'VARCHAR(64)',
    textType: 'LONGTEXT',
    timeType: 'DATETIME',
    tableOptions: 'ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin',
    onTakenKey: 'ON DUPLICATE KEY UPDATE',
    shareLock: 'LOCK IN SHARE MODE',
  },
  sqlite: {
    locate: (bind, { parts }) =>
      `SELECT ${bind(parts.at(-2) ?? 'main')} AS home, lower(${bind(parts.at(-1) ?? '')}) AS name`,
    find: (bind, home, name, { quote }) =>
      `SELECT 1 FROM ${quote(home)}.sqlite_master WHERE lower(name) = ${bind(name)}`,
    nameType: 'TEXT',
    textType: 'TEXT',
    timeType: 'TEXT',
    tableOptions: '',
    onTakenKey: ON_CONFLICT,
    // It has one writer at a time.
    shareLock: '',
  },
}

function statement({ database }: TableLoader, write: (bind: Bind) => string): Statement {
  const values: string[] = []
  const sql = write(value => {
    values.push(value)
    return database === 'postgres' ? `$${values.length}` : '?'
  })
  return { sql, values }
}

/** Remembers, in the database itself, which lines of which files a table has got. */
export class LoadRecord {
  readonly loader: TableLoader

  readonly #dialect: Dialect
  readonly #home: string
  /** `batch_loads`, with its schema. */
  readonly #table: string
  readonly #tableName: string
  readonly #run = randomUUID()

  /** Writes nothing. The table that is to be loaded may be missing still. */
  static async open(loader: TableLoader): Promise<LoadRecord> {
    const { database, target } = loader
    const [place] = await loader.query(statement(loader, bind => DIALECTS[database].locate(bind, target)))
    const record = new LoadRecord(loader, String(place?.home), String(place?.name))
    if ((await record.#has(record.#tableName)) && !(await loader.describe()).rollsBack)
      throw new Error(`${target.sql} cannot roll back, so it cannot be loaded exactly once`)
    return record
  }

  private constructor(loader: TableLoader, home: string, tableName: string) {
    this.loader = loader
    this.#dialect = DIALECTS[loader.database]
    this.#home = home
    this.#table = `${loader.target.quote(home)}.${NAME}`
    this.#tableName = tableName
  }

  /** Undefined for a file that no run has begun. */
  async read(sha256: string): Promise<Recorded | undefined> {
    const rows =
      (await this.#has(NAME)) && (await this.#has(this.#tableName)) ? await this.#select(sha256) : []
    if (!rows.length) return undefined
    const other = rows.find(({ version }) => Number(version) !== VERSION)
    if (other)
      throw new Error(`${this.#table} has this file in version ${other.version}, which needs a later release`)
    return {
      covered: joined(rows.flatMap(({ covered }) => JSON.parse(String(covered)))),
      failed: new Map(rows.flatMap(({ failed }) => JSON.parse(String(failed)))),
    }
  }

  /**
   * Takes the file over from any other run, dead or alive, and then reads. A batch holds a shared lock on the claim until
   * it commits, so it is either waited for here and read, or refused later.
   */
  async claim(sha256: string): Promise<Recorded | undefined> {
    if (!(await this.#has(NAME))) await this.#create()
    const before = await this.read(sha256)
    await this.#query(
      bind => `INSERT INTO ${this.#table} (${COLUMNS})
        VALUES (${VERSION}, ${bind(this.#tableName)}, ${bind(sha256)}, 0, ${bind(this.#run)}, '[]', '[]')
        ${this.#dialect.onTakenKey} run = ${bind(this.#run)}`,
    )
    const after = await this.read(sha256)
    return before || after?.covered.length ? after : undefined
  }

  /** For a table that is about to be made, and so holds nothing of what an earlier one of its name got. */
  async forgetDropped(): Promise<void> {
    if (!(await this.#has(NAME))) return
    // Another run may have made it meanwhile.
    await this.#query(
      bind => `DELETE FROM ${this.#table} WHERE table_name = ${bind(this.#tableName)}
        AND NOT EXISTS (${this.#find(bind, this.#tableName)})`,
    )
  }

  /** The SQL for a person to run, after which the file is loaded anew. */
  howToForget(sha256: string): string {
    const name = this.#tableName.replaceAll("'", "''")
    return `DELETE FROM ${this.#table} WHERE table_name = '${name}' AND sha256 = '${sha256}'`
  }

  /** Stores a batch whose records are `parts`, of files that are claimed. The same batch may be given again. */
  async store(batch: LoadBatch, parts: readonly FilePart[]): Promise<BadRows> {
    try {
      return await this.loader.store({ ...batch, record: bad => this.#insert(toEntries(parts, bad)) })
    } catch (error) {
      if (batch.signal.aborted) throw error
      // This attempt or an earlier one may have committed, with its answer lost.
      const rows = await this.#lookUp(parts)
      if (rows.isStored) return rows.bad
      if (!rows.isTakenOver) throw error
      throw new Error(`Another run has taken over loading this file into ${this.loader.target.sql}`)
    }
  }

  /** Where the claim is another run's, the row gets the claim's own key, which fails the transaction. */
  #insert(entries: readonly Entry[]): Statement {
    const select = (bind: Bind, { sha256, first, covered, failed }: Entry): string => `SELECT * FROM (
      SELECT version, table_name, sha256, CASE WHEN run = ${bind(this.#run)} THEN ${first} ELSE 0 END AS line, run,
        ${bind(toAscii(covered))} AS covered, ${bind(toAscii(failed))} AS failed
      FROM ${this.#table} WHERE ${this.#isFile(bind, sha256)} AND first_line = 0 ${this.#dialect.shareLock}) AS claim`
    return statement(
      this.loader,
      bind =>
        `INSERT INTO ${this.#table} (${COLUMNS}) ${entries.map(entry => select(bind, entry)).join(' UNION ALL ')}`,
    )
  }

  async #lookUp(
    parts: readonly FilePart[],
  ): Promise<{ isStored: boolean; isTakenOver: boolean; bad: BadRows }> {
    const reasons = new Map<string, Map<number, string>>()
    let isTakenOver = false
    for (const { sha256, first } of toEntries(parts, new Map())) {
      for (const { first_line, run, failed } of await this.#select(
        sha256,
        `AND first_line IN (0, ${first})`,
      )) {
        if (run !== this.#run) isTakenOver = true
        else if (Number(first_line)) reasons.set(sha256, new Map(JSON.parse(String(failed))))
      }
    }
    const bad = new Map<number, Error>()
    eachRecord(parts, (position, sha256, line) => {
      const reason = reasons.get(sha256)?.get(line)
      if (reason !== undefined) bad.set(position, new Error(reason))
    })
    return { isStored: reasons.size > 0, isTakenOver, bad }
  }

  async #create(): Promise<void> {
    const { nameType, textType, timeType, tableOptions } = this.#dialect
    const sql = `CREATE TABLE IF NOT EXISTS ${this.#table} (
      version INTEGER NOT NULL, table_name ${nameType} NOT NULL, sha256 ${nameType} NOT NULL, first_line BIGINT NOT NULL,
      run ${nameType} NOT NULL, covered ${textType} NOT NULL, failed ${textType} NOT NULL,
      recorded_at ${timeType} NOT NULL DEFAULT CURRENT_TIMESTAMP, PRIMARY KEY (${KEY})) ${tableOptions}`
    try {
      await this.loader.query({ sql })
    } catch (error) {
      // PostgreSQL fails one of two who make it at once.
      if (!(await this.#has(NAME))) throw error
    }
  }

  async #has(name: string): Promise<boolean> {
    return (await this.#query(bind => this.#find(bind, name))).length > 0
  }

  #find(bind: Bind, name: string): string {
    return this.#dialect.find(bind, this.#home, name, this.loader.target)
  }

  #select(sha256: string, more = ''): Promise<Record<string, unknown>[]> {
    return this.#query(
      bind =>
        `SELECT version, first_line, run, covered, failed FROM ${this.#table} WHERE ${this.#isFile(bind, sha256)} ${more}`,
    )
  }

  #isFile(bind: Bind, sha256: string): string {
    return `table_name = ${bind(this.#tableName)} AND sha256 = ${bind(sha256)}`
  }

  #query(write: (bind: Bind) => string): Promise<Record<string, unknown>[]> {
    return this.loader.query(statement(this.loader, write))
  }
}

/** A batch's row for one of its files. */
interface Entry {
  sha256: string
  first: number
  covered: LineRange[]
  failed: [line: number, reason: string][]
}

function toEntries(parts: readonly FilePart[], bad: BadRows): Entry[] {
  const entries = new Map<string, Entry>()
  for (const { sha256, first, last } of parts) {
    if (!entries.has(sha256)) entries.set(sha256, { sha256, first, covered: [], failed: [] })
    entries.get(sha256)?.covered.push([first, last])
  }
  if (bad.size)
    eachRecord(parts, (position, sha256, line) => {
      const reason = bad.get(position)
      if (reason) entries.get(sha256)?.failed.push([line, reason.message.slice(0, LONGEST_REASON)])
    })
  return [...entries.values()].map(entry => ({ ...entry, covered: joined(entry.covered) }))
}

function eachRecord(
  parts: readonly FilePart[],
  visit: (position: number, sha256: string, line: number) => void,
): void {
  let position = 0
  for (const { sha256, first, last, count } of parts) {
    const linesEach = (last - first + 1) / count
    for (let line = first; line <= last; line += linesEach) visit(position++, sha256, line)
  }
}

function joined(ranges: readonly LineRange[]): LineRange[] {
  const result: LineRange[] = []
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const before = result.at(-1)
    if (before && first <= before[1] + 1) before[1] = Math.max(before[1], last)
    else result.push([first, last])
  }
  return result
}

/** JSON that a database in any encoding can hold. */
function toAscii(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u0080-\uffff]/g,
    char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

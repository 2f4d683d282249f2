import { AppendFile } from './files.js'

const NEWLINE = Buffer.from('\n')

/** The `--output` file, which takes a batch's output at a time. */
export class OutputFile {
  readonly file: AppendFile
  /** Its length after the last batch that was written whole. */
  length = 0

  readonly #syncsEachBatch: boolean
  /** Results are lines, and the first must not join what the file ends with. A command's output may be any bytes. */
  #mustStartLine: boolean

  constructor(path: string, { spool, post }: { spool?: string; post?: string }) {
    this.file = new AppendFile(path)
    this.#syncsEachBatch = !!spool
    this.#mustStartLine = post !== undefined
  }

  append(chunks: Iterable<Buffer>): void {
    if (this.#mustStartLine) this.file.append(this.file.lacking(NEWLINE))
    this.#mustStartLine = false
    for (const chunk of chunks) this.file.append([chunk])
    if (this.#syncsEachBatch) this.file.sync()
    this.length = this.file.size
  }

  close(): void {
    this.file.close()
  }
}

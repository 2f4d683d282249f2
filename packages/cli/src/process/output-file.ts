import { AppendFile } from './files.js'

const NEWLINE = Buffer.from('\n')

/** The `--output` file, which takes a batch's output at a time. */
export class OutputFile {
  readonly file: AppendFile
  /** Its length after the last batch that was written whole. */
  length = 0

  readonly #syncsEachBatch: boolean
  /** A checkpoint holds a place in this very file. */
  readonly #mayRotate: boolean
  /** Results are lines, and the first must not join what the file ends with. A command's output may be any bytes. */
  #mustStartLine: boolean

  constructor(
    path: string,
    { spool, post, checkpoint }: { spool?: string; post?: string; checkpoint?: string },
  ) {
    this.file = new AppendFile(path)
    this.#syncsEachBatch = !!spool
    this.#mayRotate = !checkpoint
    this.#mustStartLine = post !== undefined
  }

  append(chunks: Iterable<Buffer>): void {
    if (this.#mayRotate) this.file.followRotation()
    this.file.append(this.#mustStartLine ? this.file.lacking(NEWLINE) : [], chunks)
    this.#mustStartLine = false
    if (this.#syncsEachBatch) this.file.sync()
    this.length = this.file.size
  }

  close(): void {
    this.file.close()
  }
}

import { createHash } from 'node:crypto'
import { realpathSync } from 'node:fs'
import { dirname, relative } from 'node:path'
import type { OutputFile } from '../process/output-file.js'
import { counted, say } from '../process/say.js'

/** What a checkpoint holds of the `--output` file. This is stored; REFERENCE.md has the format. */
export interface OutputMark {
  /** From the checkpoint's folder. */
  path: string
  /** The file's length at the checkpoint's position. */
  bytes: number
  /** Of the first 1,024 of those bytes, and then the last 1,024. */
  sha256: string
  /** Tells files apart while `bytes` is 0. */
  inode: string
  /** The run has ended with nothing beyond `bytes`, so what stands there now is someone else's. */
  isClosed: boolean
}

const WINDOW = 1024

/** Keeps the `--output` file in step with a checkpoint. */
export class OutputMarker {
  readonly #output: OutputFile
  readonly #path: string

  constructor(output: OutputFile, checkpointPath: string) {
    this.#output = output
    this.#path = relative(realpathSync(dirname(checkpointPath)), realpathSync(output.file.path))
  }

  /** Why a run cannot go on from this mark, if it cannot. It completes the sentence "checkpoint FILE …". */
  objection({ path, bytes, sha256, inode, isClosed }: OutputMark): string | undefined {
    const { file } = this.#output
    if (path !== this.#path) return `is for the output file ${path}, not ${this.#path}`
    if (file.size < bytes) return `covers ${bytes} bytes of ${file.path}, which has only ${file.size}`
    const isSame = bytes ? sha256 === this.#hash(bytes) : isClosed || !file.size || inode === file.inode
    return isSame ? undefined : `is for other output: ${file.path} has been changed or replaced`
  }

  /** Cuts off what a killed run has written beyond its mark. */
  resume(mark: OutputMark | undefined): void {
    const { file } = this.#output
    if (mark && !mark.isClosed && file.size > mark.bytes) {
      const surplus = counted(file.size - mark.bytes, 'byte', 'bytes')
      file.truncate(mark.bytes)
      say(`removed the last ${surplus} of ${file.path}, which the checkpoint does not cover`)
    }
    this.#output.length = file.size
  }

  /** Syncs the file, so that no mark counts bytes that a power cut could take. */
  mark(): OutputMark {
    const { file, length } = this.#output
    file.sync()
    return { path: this.#path, bytes: length, sha256: this.#hash(length), inode: file.inode, isClosed: false }
  }

  endsAt({ bytes }: OutputMark): boolean {
    return this.#output.file.size === bytes
  }

  #hash(bytes: number): string {
    const { file } = this.#output
    const length = Math.min(bytes, WINDOW)
    return createHash('sha256')
      .update(file.read(0, length))
      .update(file.read(bytes - length, length))
      .digest('hex')
  }
}

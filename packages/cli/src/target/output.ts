import { closeSync, readSync } from 'node:fs'
import type { BatchContext } from '@batch/core'
import type { JobFlags } from '../flags/table.js'
import { writeAll } from '../process/files.js'
import { OutputFile } from '../process/output-file.js'
import { inInputOrder, type Span } from '../records/span.js'
import { BatchOrder } from './batch-order.js'
import { TempFolder, tempFileError } from './command/temp-folder.js'
import { Printer } from './printer.js'

/** Bytes, of all batches together. */
const MOST_IN_MEMORY = 8 * 2 ** 20
/** Small chunks are joined up to this many bytes, to save writes. */
const WRITE_SIZE = 256 * 1024

/** The output of delivered records. It goes to the `--output` file or else to stdout, in input order. */
export class Output {
  readonly file: OutputFile | undefined

  readonly #temp = new TempFolder()
  readonly #printer = new Printer()
  readonly #order = new BatchOrder()
  readonly #held = new Map<number, HeldOutput>()
  readonly #hasCheckpoint: boolean
  #inMemory = 0
  /** The checkpoint cannot pass an unfinished batch, so the next run gives all output from there on. */
  #isLeftToNextRun = false

  constructor(flags: Pick<JobFlags, 'output' | 'checkpoint' | 'spool' | 'post'>) {
    this.file = flags.output ? new OutputFile(flags.output, flags) : undefined
    this.#hasCheckpoint = !!(flags.output && flags.checkpoint)
  }

  begin(firstIndex: number): void {
    this.#order.nextIndex = firstIndex
  }

  /** Takes the output of a delivered record, or of neighbours from that one on. The attempt must not fail after this. */
  add({ index }: BatchContext, record: Span, chunks: Iterable<Buffer>): void {
    const held = this.#held.get(index) ?? new HeldOutput(this.#temp)
    this.#held.set(index, held)
    const parts = Array.from(joined(chunks), chunk => {
      if (this.#inMemory + chunk.length > MOST_IN_MEMORY) return held.store(chunk)
      this.#inMemory += chunk.length
      held.inMemory += chunk.length
      return chunk
    })
    held.pieces.push({ record, parts })
  }

  /** The batch has had its last attempt. Awaits `acknowledge` once its output is written, perhaps after resolving. */
  finish(index: number, isFinished: boolean, acknowledge: () => unknown): Promise<void> {
    return this.#order.finish(index, async () => {
      const held = this.#held.get(index)
      this.#isLeftToNextRun ||= this.#hasCheckpoint && !isFinished
      if (held) {
        // No await may part a write to the file from `acknowledge`, or a checkpoint could count one without the other.
        if (!this.file) await this.#printer.print([joined(held.chunks()), []])
        else if (!this.#isLeftToNextRun) this.file.append(joined(held.chunks()))
        this.#held.delete(index)
        this.#inMemory -= held.inMemory
        held.close()
      }
      return acknowledge()
    })
  }

  close(): void {
    for (const held of this.#held.values()) held.close()
    this.#temp.remove()
    this.file?.close()
  }
}

/** Where a chunk stands in a temporary file. */
interface StoredChunk {
  fd: number
  position: number
  length: number
}

/** A batch's output until it is written. */
class HeldOutput {
  /** Retries and bisecting may deliver records in any order. */
  readonly pieces: { record: Span; parts: (Buffer | StoredChunk)[] }[] = []
  inMemory = 0

  readonly #temp: TempFolder
  #fd: number | undefined
  #inFile = 0

  constructor(temp: TempFolder) {
    this.#temp = temp
  }

  store(chunk: Buffer): StoredChunk {
    this.#fd ??= this.#temp.openUnnamed([])
    const position = this.#inFile
    try {
      this.#inFile += writeAll(this.#fd, [chunk], position)
    } catch (error) {
      throw tempFileError(error)
    }
    return { fd: this.#fd, position, length: chunk.length }
  }

  /** In input order. */
  *chunks(): Generator<Buffer> {
    for (const { parts } of this.pieces.sort((a, b) => inInputOrder(a.record, b.record)))
      for (const part of parts) yield Buffer.isBuffer(part) ? part : readStored(part)
  }

  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd)
  }
}

function readStored({ fd, position, length }: StoredChunk): Buffer {
  const chunk = Buffer.allocUnsafe(length)
  return chunk.subarray(0, readSync(fd, chunk, 0, length, position))
}

function* joined(chunks: Iterable<Buffer>): Generator<Buffer> {
  const small: Buffer[] = []
  let length = 0
  for (const chunk of chunks) {
    small.push(chunk)
    length += chunk.length
    if (length < WRITE_SIZE) continue
    yield Buffer.concat(small.splice(0))
    length = 0
  }
  if (length) yield Buffer.concat(small)
}

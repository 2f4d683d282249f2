import type { Failure } from '@batch/core'
import type { JobFlags } from '../flags/table.js'
import { BadLine, EXIT, Fatal } from '../process/exit.js'
import { AppendFile } from '../process/files.js'
import { say } from '../process/say.js'
import { bytesOf, endingOf, inInputOrder, nameLine, nameLines, type Span } from '../records/span.js'

/** Takes the lines that finally failed: names them, and keeps them in the `--failed` file. */
export class Failures {
  readonly #file: AppendFile | undefined
  readonly #delimiter: string
  /** What is added to a last line that has no end. */
  #ending: string
  readonly #durable: boolean
  readonly #saved = new WeakSet<Span>()
  /** What must come before the first line that is saved. */
  #lead: Buffer[]

  constructor({ failed, dryRun, checkpoint, spool, delimiter }: JobFlags) {
    const file = failed && !dryRun ? new AppendFile(failed) : undefined
    this.#lead = file?.lacking(Buffer.from(delimiter, 'latin1')) ?? []
    this.#file = file
    this.#delimiter = delimiter
    this.#ending = delimiter
    this.#durable = !!(checkpoint ?? spool)
  }

  setHeader(header: Span): void {
    const file = this.#file
    this.#ending = endingOf(header) || this.#delimiter
    if (!file?.size) this.#lead = bytesOf([header], this.#delimiter)
    else if (!this.#startsWith(file, header)) {
      throw new Fatal(
        EXIT.io,
        `${file.path} does not start with this input's header; give --failed another file`,
      )
    }
  }

  #startsWith(file: AppendFile, { buffer, start, end }: Span): boolean {
    const length = end - start
    const endsThere = (ending: string): boolean => file.holds(Buffer.from(ending, 'latin1'), length)
    return (
      file.holds(buffer.subarray(start, end), 0) &&
      (file.size === length || [this.#delimiter, '\r'].some(endsThere))
    )
  }

  /** Throws a `Fatal` where the fault is not the lines' own, or where they cannot be saved. */
  take(failures: readonly Failure<Span>[]): void {
    const byMessage = new Map<string, Span[]>()
    for (const { item, error } of failures) {
      if (error instanceof Fatal) throw error
      const { message } = error as Error
      if (error instanceof BadLine) say(`${nameLine(item)} ${message}`)
      else byMessage.get(message)?.push(item) ?? byMessage.set(message, [item])
    }
    for (const [message, lines] of byMessage) {
      say(message)
      say(`failed: ${nameLines(lines)}`)
    }

    if (!this.#file) return
    const lines = failures.map(({ item }) => item).sort(inInputOrder)
    this.#file.append(this.#lead.splice(0).concat(bytesOf(lines, this.#ending)))
    if (this.#durable) this.#file.sync()
    for (const line of lines) this.#saved.add(line)
  }

  isSaved(line: Span): boolean {
    return this.#saved.has(line)
  }

  close(): void {
    this.#file?.close()
  }
}

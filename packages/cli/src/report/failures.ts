import type { Failure } from '@batch/core'
import type { JobFlags } from '../flags/table.js'
import { BadLine, EXIT, Fatal } from '../process/exit.js'
import { LineFile } from '../process/files.js'
import { say } from '../process/say.js'
import {
  bytesOf,
  endingOf,
  endOfText,
  inInputOrder,
  nameLine,
  nameLines,
  type Span,
} from '../records/span.js'
import type { CommandFailed } from '../target/command/runner.js'
import { SavedReasons, SavedRecords } from './saved-earlier.js'

/** Takes the lines that finally failed: names them, keeps them in the `--failed` file, and says why in that of `--reasons`. */
export class Failures {
  readonly #file: LineFile | undefined
  readonly #reasons: ReasonsFile | undefined
  readonly #isResumed: () => boolean
  readonly #hasHeader: boolean
  #earlier: SavedRecords | undefined
  readonly #delimiter: string
  /** What is added to a last line that has no end. */
  #ending: string
  readonly #durable: boolean
  readonly #saved = new WeakSet<Span>()

  /** `isResumed` says that an earlier run under `--exactly-once` may have saved some of the lines that will fail. */
  constructor(flags: JobFlags, isResumed: () => boolean) {
    this.#isResumed = isResumed
    this.#hasHeader = !!flags.header
    const { failed, reasons, dryRun, checkpoint, spool, delimiter } = flags
    const file = failed && !dryRun ? new LineFile(failed, delimiter) : undefined
    this.#file = file
    try {
      this.#reasons = reasons && !dryRun ? new ReasonsFile(reasons, flags) : undefined
    } catch (error) {
      file?.close()
      throw error
    }
    this.#delimiter = delimiter
    this.#ending = delimiter
    this.#durable = !!(checkpoint ?? spool)
  }

  setHeader(header: Span): void {
    const file = this.#file
    this.#ending = endingOf(header) || this.#delimiter
    if (!file) return
    file.header = bytesOf([header], this.#delimiter)
    file.followRotation()
    if (file.size && !this.#startsWith(file, header)) {
      throw new Fatal(
        EXIT.io,
        `${file.path} does not start with this input's header; give --failed another file`,
      )
    }
  }

  #startsWith(file: LineFile, { buffer, start, end }: Span): boolean {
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
    this.#readEarlier()
    // First, so that no line is set aside without its reason.
    this.#reasons?.append(failures)
    if (this.#durable) this.#reasons?.file.sync()
    const lines = failures.map(({ item }) => item).sort(inInputOrder)
    const fresh = lines.filter(line => !this.#earlier?.take(line))
    this.#file.appendLines(bytesOf(fresh, this.#ending))
    if (this.#durable) this.#file.sync()
    for (const line of lines) this.#saved.add(line)
  }

  /** Whether an earlier run has saved this failure, which then need not be taken. Ask once for each. */
  wasSaved(failure: Failure<Span>): boolean {
    this.#readEarlier()
    if (!this.#earlier?.take(failure.item)) return false
    this.#reasons?.append([failure])
    return true
  }

  #readEarlier(): void {
    if (this.#earlier || !this.#file || !this.#isResumed()) return
    this.#earlier = new SavedRecords(this.#file, this.#hasHeader)
    this.#reasons?.readEarlier()
  }

  isSaved(line: Span): boolean {
    return this.#saved.has(line)
  }

  close(): void {
    this.#file?.close()
    this.#reasons?.file.close()
  }
}

/** Holds a JSON line for each failed record, in the order of the `--failed` file. */
class ReasonsFile {
  readonly file: LineFile

  readonly #flags: JobFlags
  #earlier: SavedReasons | undefined

  constructor(path: string, flags: JobFlags) {
    this.#flags = flags
    this.file = new LineFile(path)
  }

  /** From now on, no entry that the file holds is repeated. */
  readEarlier(): void {
    this.#earlier = new SavedReasons(this.file)
  }

  append(failures: readonly Failure<Span>[]): void {
    const sorted = failures.toSorted((a, b) => inInputOrder(a.item, b.item))
    const lines = sorted
      .map(failure => JSON.stringify(this.#entry(failure)))
      .filter(line => !this.#earlier?.take(line))
    if (lines.length) this.file.appendLines([Buffer.from(`${lines.join('\n')}\n`)])
  }

  #entry({ item, error }: Failure<Span>): object {
    const { argFile, delimiter } = this.#flags
    // A spool keeps the name of an earlier run's input only if that had several.
    const file = item.file?.name ?? (item.run ? undefined : argFile?.[0]) ?? '-'
    const { message, stderr } = error as CommandFailed
    const subject = error instanceof BadLine ? `${nameLine(item)} ` : ''
    return {
      file: file === '-' ? null : file,
      line: item.number,
      run: item.run,
      text: item.buffer.toString('utf8', item.start, delimiter === '\n' ? endOfText(item) : item.end),
      reason: `${subject}${message}${stderr ? `: ${stderr}` : ''}`,
    }
  }
}

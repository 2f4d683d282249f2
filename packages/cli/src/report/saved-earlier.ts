import { readFileSync } from 'node:fs'
import { ioError } from '../process/exit.js'
import type { AppendFile } from '../process/files.js'
import type { Span } from '../records/span.js'

/** One character for each byte. A pipe or a device holds nothing. */
function textOf(file: AppendFile): string {
  file.followRotation()
  const { path, size } = file
  try {
    return size ? readFileSync(path, 'latin1') : ''
  } catch (error) {
    throw ioError(`read ${path}`, error)
  }
}

const firstLine = (text: string): string => /^[^\r\n]*/.exec(text)?.[0] ?? ''

/** The records that a `--failed` file held at the start. Each stands for one failed record, since equal ones may fail twice. */
export class SavedRecords {
  readonly #text: string
  /** For each line's text, where such lines start. */
  readonly #starts = new Map<string, number[]>()

  constructor(file: AppendFile, hasHeader: boolean) {
    this.#text = textOf(file)
    for (const { 0: line, index } of this.#text.matchAll(/[^\r\n]+/g))
      if (index || !hasHeader) this.#starts.get(line)?.push(index) ?? this.#starts.set(line, [index])
  }

  /** Whether it holds this record, which it then holds once less. */
  take({ buffer, start, end }: Span): boolean {
    const record = buffer.toString('latin1', start, end)
    const starts = this.#starts.get(firstLine(record)) ?? []
    const at = starts.findLastIndex(start => this.#text.startsWith(record, start))
    if (at >= 0) starts.splice(at, 1)
    return at >= 0
  }
}

/** A line's number and text. Another run may have named the file or put the reason otherwise. */
const subjectOf = (entry: string): string | undefined => /,"line":(.*),"reason":.*\}$/s.exec(entry)?.[1]

/** The entries that a `--reasons` file held at the start. */
export class SavedReasons {
  readonly #counts = new Map<string | undefined, number>()

  constructor(file: AppendFile) {
    for (const subject of textOf(file).split('\n').map(subjectOf))
      this.#counts.set(subject, (this.#counts.get(subject) ?? 0) + 1)
  }

  /** Whether it holds an entry for the same record, which it then holds once less. */
  take(entry: string): boolean {
    const subject = subjectOf(Buffer.from(entry).toString('latin1'))
    const count = this.#counts.get(subject) ?? 0
    if (count) this.#counts.set(subject, count - 1)
    return count > 0
  }
}

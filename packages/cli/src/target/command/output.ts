import { execFileSync } from 'node:child_process'
import { closeSync, constants, openSync, readSync } from 'node:fs'
import { Socket } from 'node:net'
import { writeAll } from '../../process/files.js'
import type { Printer } from '../printer.js'
import { type TempFolder, tempFileError } from './temp-folder.js'

/** Takes a command's output. While a promise that it returns is pending, the command is held back. */
export interface OutputSink {
  push(chunk: Buffer): unknown
}

/** One of a command's outputs, on its way into a sink. */
export interface Capture {
  /** For the command to write to. */
  readonly fd: number
  /** Call when the command has ended. Resolves once all that it wrote is in the sink. */
  finish(): Promise<void>
  /** Stops waiting for a process that has left the command's group and keeps the pipe open. */
  abandon(): void
}

/**
 * Captures output through named pipes, which are reused. Node's own "pipes" are sockets, in which a script's
 * `> /dev/stderr` fails; in a file it would wipe what came before.
 */
export class Pipes {
  readonly #temp: TempFolder
  readonly #unused: string[] = []

  constructor(temp: TempFolder) {
    this.#temp = temp
  }

  /** One for each sink, or none: a reader that is left open would keep the process alive. */
  capture(sinks: readonly OutputSink[]): Capture[] {
    const captures: Capture[] = []
    try {
      for (const sink of sinks) captures.push(this.#capture(sink))
      return captures
    } catch (error) {
      for (const capture of captures) capture.finish().catch(() => {})
      throw tempFileError(error)
    }
  }

  #capture(sink: OutputSink): Capture {
    const path = this.#unused.pop() ?? this.#make()
    const reader = new Socket({
      fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK),
      writable: false,
    })
    try {
      const fd = openSync(path, constants.O_WRONLY)
      const closed = new Promise(resolve => reader.on('close', resolve))
      let failure: unknown
      reader.on('error', error => (failure = error))
      const take = async (chunk: Buffer): Promise<void> => {
        reader.pause()
        try {
          await sink.push(chunk)
          reader.resume()
        } catch (error) {
          failure = error
          reader.destroy()
        }
      }
      let taken: Promise<void> | undefined
      reader.on('data', chunk => (taken = take(chunk)))
      const finish = async (): Promise<void> => {
        closeSync(fd)
        await closed
        await taken
        if (failure) throw tempFileError(failure)
        if (reader.readableEnded) this.#unused.push(path)
      }
      return { fd, finish, abandon: () => setTimeout(() => reader.destroy(), 100).unref() }
    } catch (error) {
      reader.destroy()
      throw error
    }
  }

  /** Makes two, as every command needs, and returns one. */
  #make(): string {
    const [first, second] = [this.#temp.path(), this.#temp.path()]
    // The user's PATH is for their command, and need not hold the system's tools.
    const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` }
    execFileSync('mkfifo', [first, second], { stdio: 'ignore', env })
    this.#unused.push(second)
    return first
  }
}

const MOST_IN_MEMORY = 256 * 1024

/** Output that waits for its turn to be printed: the last of it in memory, the rest in a temporary file. */
export class OutputBuffer {
  readonly #temp: TempFolder
  #chunks: Buffer[] = []
  #inMemory = 0
  #inFile = 0
  #fd: number | undefined

  constructor(temp: TempFolder) {
    this.#temp = temp
  }

  push(chunk: Buffer): void {
    this.#chunks.push(chunk)
    this.#inMemory += chunk.length
    if (this.#inMemory <= MOST_IN_MEMORY) return
    try {
      this.#fd ??= this.#temp.openUnnamed([])
      this.#inFile += writeAll(this.#fd, this.#chunks, this.#inFile)
    } catch (error) {
      throw tempFileError(error)
    }
    this.#chunks = []
    this.#inMemory = 0
  }

  /** Gives the content, and is then empty. A chunk is good until the next is asked for. */
  *drain(): Generator<Buffer> {
    if (this.#fd !== undefined) {
      const buffer = Buffer.allocUnsafe(MOST_IN_MEMORY)
      try {
        for (let read = readSync(this.#fd, buffer); read; read = readSync(this.#fd, buffer)) {
          yield buffer.subarray(0, read)
        }
      } finally {
        this.close()
      }
    }
    const rest = Buffer.concat(this.#chunks.splice(0))
    this.#inMemory = 0
    if (rest.length) yield rest
  }

  /** Gives up its temporary file, if it has one. */
  close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd)
    this.#fd = undefined
    this.#inFile = 0
  }
}

/** Prints a command's output as it comes, but never part of a line. */
export class WholeLines implements OutputSink {
  readonly #unfinished: OutputBuffer
  readonly #print: (chunks: Iterable<Buffer>) => Promise<void>

  /** `unfinished` holds the line that has no end yet, for its owner to print when the command is done. */
  constructor(unfinished: OutputBuffer, print: (chunks: Iterable<Buffer>) => Promise<void>) {
    this.#unfinished = unfinished
    this.#print = print
  }

  async push(chunk: Buffer): Promise<void> {
    const end = chunk.lastIndexOf('\n') + 1
    if (end) {
      this.#unfinished.push(chunk.subarray(0, end))
      await this.#print(this.#unfinished.drain())
    }
    if (end < chunk.length) this.#unfinished.push(chunk.subarray(end))
  }
}

/** Bytes. */
const TAIL_LENGTH = 2000

/** Passes output on, and remembers its end. */
export class Tail implements OutputSink {
  readonly #sink: OutputSink
  #end = Buffer.alloc(0)

  constructor(sink: OutputSink) {
    this.#sink = sink
  }

  /** The cut may have halved a character, which is left out. */
  get text(): string {
    return this.#end
      .toString()
      .replace(/^\ufffd+/, '')
      .trim()
  }

  push(chunk: Buffer): unknown {
    this.#end = Buffer.concat([this.#end, chunk.subarray(-TAIL_LENGTH)]).subarray(-TAIL_LENGTH)
    return this.#sink.push(chunk)
  }
}

export type OutputBuffers = [stdout: OutputBuffer, stderr: OutputBuffer]

export const newOutputs = (temp: TempFolder): OutputBuffers => [
  new OutputBuffer(temp),
  new OutputBuffer(temp),
]

export const printOutputs = (printer: Printer, [stdout, stderr]: OutputBuffers): Promise<void> =>
  printer.print([stdout.drain(), stderr.drain()])

import { parseJson } from '@batch/core/internal'

/** A response whose body is still to be read. */
export interface Answer {
  status: number
  headers: Pick<Headers, 'get'>
  /** The next piece of the body, or nothing at its end. Rejects if the body breaks off. */
  next(): Promise<Uint8Array | undefined>
  /** Gives up the rest of the body. A `next` that is waiting then gets nothing. */
  cancel(): void
}

/** As much of a response's body as was wanted and came. */
export interface Body {
  text: string
  /** What was thrown, if it broke off. */
  broken?: { error: unknown }
  /** Whether it may be a report of failed items, of which a part is missing. */
  isPartialReport?: boolean
}

/** More than an error shows, so that a credential which the cut would halve is still recognised. */
const START_LENGTH = 16 * 1024
const LONGEST_REPORT = 64 * 1024 * 1024

/** Milliseconds. A body that stalls must not hide the status for ever. */
const READ_TIMEOUT = { report: 30_000, start: 1000, unwanted: 50 }

export async function readWhole(answer: Answer): Promise<Body> {
  const reader = new BodyReader(answer)
  await reader.readUntil(() => false)
  return reader.close()
}

export async function readStart(answer: Answer): Promise<Body> {
  const reader = new BodyReader(answer)
  await reader.readUntil(text => text.length >= START_LENGTH, READ_TIMEOUT.start)
  return reader.close()
}

/** A JSON object may report failed items, so it is read whole. Any other body is read only to free its connection. */
export async function readIfReport(answer: Answer): Promise<Body> {
  const reader = new BodyReader(answer)
  const isJson = /json/i.test(answer.headers.get('content-type') ?? '')
  const isTooLong = (text: string): boolean => text.length >= LONGEST_REPORT
  const hasOpened = (text: string): boolean => !!reader.opening || isTooLong(text)
  await reader.readUntil(hasOpened, isJson ? READ_TIMEOUT.report : READ_TIMEOUT.start)
  const mayBeReport = reader.opening ? reader.opening === '{' : isJson
  if (mayBeReport) await reader.readUntil(isTooLong, READ_TIMEOUT.report)
  else await reader.readUntil(text => text.length >= START_LENGTH, READ_TIMEOUT.unwanted)
  return { ...reader.close(), isPartialReport: mayBeReport && !reader.isWhole }
}

/** Every transport undoes these. Some versions of `fetch` undo more, and then the body reads as JSON. */
const KNOWN_CODINGS = /^(identity|(x-)?gzip|deflate|br)$/i

export function isStillEncoded({ headers }: Answer, { text }: Body): boolean {
  const coding = headers.get('content-encoding')
  return !!coding && !KNOWN_CODINGS.test(coding) && /^\s*[^\s{[]/.test(text)
}

/** The headers for a user to read. An answer that can only look them up by name gives none. */
export function copyHeaders(headers: Answer['headers']): Headers {
  return new Headers(Symbol.iterator in headers ? (headers as Headers) : undefined)
}

class BodyReader {
  text = ''
  /** The first character that is not blank, once it has come. */
  opening: string | undefined

  readonly #answer: Answer
  readonly #decoder = new TextDecoder()
  #hasEnded = false
  #isCancelled = false
  #broken: Body['broken']

  constructor(answer: Answer) {
    this.#answer = answer
  }

  get isWhole(): boolean {
    return this.#hasEnded && !this.#isCancelled && !this.#broken
  }

  async readUntil(isEnough: (text: string) => boolean, timeout?: number): Promise<void> {
    if (this.#hasEnded) return
    const timer = timeout ? setTimeout(() => this.#cancel(), timeout) : undefined
    try {
      while (!this.#hasEnded && !isEnough(this.text)) {
        const piece = await this.#answer.next()
        this.#hasEnded = !piece
        const more = this.#decoder.decode(piece, { stream: !this.#hasEnded })
        this.opening ??= more.trimStart()[0]
        this.text += more
      }
    } catch (error) {
      this.#hasEnded = true
      this.#broken = { error }
    }
    clearTimeout(timer)
  }

  close(): Body {
    if (!this.#hasEnded) this.#cancel()
    return { text: this.text, ...(this.#broken && { broken: this.#broken }) }
  }

  #cancel(): void {
    this.#isCancelled = true
    this.#answer.cancel()
  }
}

/** A 2xx answer. */
export interface Reply extends Omit<Body, 'broken'> {
  status: number
  headers: Answer['headers']
  type: string | null
  /** Set if the body broke off. The server has taken the request all the same. */
  broken?: Error
  /** Blanks the request's credentials in what the server has said. */
  redact(text: string): string
}

const MULTI_STATUS = 207

/** JSON, or an array for NDJSON. The batch has arrived, so any other whole body is no reason to fail it. */
export function parseReply({ text, type, broken }: Reply): unknown {
  if (broken) throw broken
  try {
    if (!/ndjson|jsonl/.test(type ?? '')) return parseJson(text)
    return text.split('\n').flatMap(line => (line.trim() ? [parseJson(line)] : []))
  } catch {
    return text || undefined
  }
}

/** Whether the reply says, in a way that needs no knowledge of the API, that some items were not taken. */
export function reportsFailures({ status, text }: Reply): boolean {
  if (status === MULTI_STATUS) return true
  if (!/"errors"\s*:\s*true/.test(text)) return false
  try {
    return JSON.parse(text).errors === true
  } catch {
    // Of an object that was cut short, only the fields before the first nested value are sure to be its own.
    return /^\s*\{[^{[]*"errors"\s*:\s*true/.test(text)
  }
}

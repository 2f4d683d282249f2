import type { Answer } from './transport.js'

/** As much of a response's body as was wanted and came. */
export interface Body {
  text: string
  /** What was thrown, if it broke off. */
  broken?: { error: unknown }
}

/** More than an error shows, so that a credential which the cut would halve is still recognised. */
const START = 16 * 1024
const LONGEST_REPORT = 64 * 1024 * 1024

/** Milliseconds. A body that stalls must not hide the status for ever. */
const PATIENCE = { report: 30_000, start: 1000, unwanted: 50 }

export async function wholeBody(answer: Answer): Promise<Body> {
  const reader = new BodyReader(answer)
  await reader.readUntil(() => false)
  return reader.close()
}

export async function startOfBody(answer: Answer): Promise<Body> {
  const reader = new BodyReader(answer)
  await reader.readUntil(text => text.length >= START, PATIENCE.start)
  return reader.close()
}

/** A JSON object may report failed items, so it is read whole. Any other body is read only to free its connection. */
export async function possibleReport(answer: Answer): Promise<Body> {
  const reader = new BodyReader(answer)
  const isJson = /json/i.test(answer.headers.get('content-type') ?? '')
  await reader.readUntil(text => /\S/.test(text), isJson ? PATIENCE.report : PATIENCE.start)
  if (/^\s*\{/.test(reader.text))
    await reader.readUntil(text => text.length >= LONGEST_REPORT, PATIENCE.report)
  else await reader.readUntil(text => text.length >= START, PATIENCE.unwanted)
  return reader.close()
}

class BodyReader {
  text = ''

  readonly #answer: Answer
  readonly #decoder = new TextDecoder()
  #hasEnded = false
  #broken: Body['broken']

  constructor(answer: Answer) {
    this.#answer = answer
  }

  async readUntil(isEnough: (text: string) => boolean, patience?: number): Promise<void> {
    if (this.#hasEnded) return
    const timer = patience ? setTimeout(() => this.#answer.cancel(), patience) : undefined
    try {
      while (!this.#hasEnded && !isEnough(this.text)) {
        const piece = await this.#answer.next()
        this.#hasEnded = !piece
        this.text += this.#decoder.decode(piece, { stream: !this.#hasEnded })
      }
    } catch (error) {
      this.#hasEnded = true
      this.#broken = { error }
    }
    clearTimeout(timer)
  }

  close(): Body {
    if (!this.#hasEnded) this.#answer.cancel()
    return { text: this.text, ...(this.#broken && { broken: this.#broken }) }
  }
}

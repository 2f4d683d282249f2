import { DamagedText, invalid, Transcoder } from '@batch/core/internal'
import type { Step } from '../engine/pull.js'
import { accumulate } from '../steps/accumulate.js'

/** A piece of text, or of its bytes: UTF-8, or UTF-16 with a byte-order mark. */
export type Chunk = string | Uint8Array

const KEEP_MARK = { ignoreBOM: true }

/** Where the last character begins, if it is incomplete. */
function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length
    if (byte < 0x80) break
  }
  return bytes.length
}

/** The text before the first bytes that are not UTF-8. */
function soundPart(bytes: Uint8Array): string {
  const mended = new TextEncoder().encode(new TextDecoder('utf-8', KEEP_MARK).decode(bytes))
  const damage = mended.findIndex((byte, at) => byte !== bytes[at])
  return new TextDecoder('utf-8', KEEP_MARK).decode(bytes.subarray(0, damage), { stream: true })
}

class Decoder {
  readonly #transcoder = new Transcoder()
  readonly #utf8 = new TextDecoder('utf-8', { fatal: true, ...KEEP_MARK })
  #rest: Uint8Array = new Uint8Array()

  push(chunk: Uint8Array, emit: (text: string) => void): void {
    const bytes = this.#afterRest(this.#transcoder.push(chunk))
    const whole = wholeLength(bytes)
    this.#rest = Uint8Array.from(bytes.subarray(whole))
    this.#decode(bytes.subarray(0, whole), emit)
  }

  end(emit: (text: string) => void): void {
    this.#decode(this.#afterRest(this.#transcoder.end()), emit)
  }

  #afterRest(bytes: Uint8Array): Uint8Array {
    if (!this.#rest.length) return bytes
    const joined = new Uint8Array(this.#rest.length + bytes.length)
    joined.set(this.#rest)
    joined.set(bytes, this.#rest.length)
    return joined
  }

  #decode(bytes: Uint8Array, emit: (text: string) => void): void {
    try {
      emit(this.#utf8.decode(bytes))
    } catch (cause) {
      emit(soundPart(bytes))
      throw new DamagedText('the input is not UTF-8', { cause })
    }
  }
}

/** Turns chunks into text. Damage is a `DamagedText`, thrown after the text before it, for a later step to place. */
export const decode: Step<Chunk, string> = /* @__PURE__ */ accumulate<Chunk, Decoder, string>({
  start: () => new Decoder(),
  add(decoder, chunk, emit, index) {
    if (typeof chunk === 'string') emit(index ? chunk : chunk.replace(/^\ufeff/, ''))
    else if (ArrayBuffer.isView(chunk)) decoder.push(chunk, emit)
    else invalid(`Chunk ${index + 1}`, 'text or bytes', chunk)
    return decoder
  },
  end: (decoder, emit) => decoder.end(emit),
})

/** Adds the line to an error of decoding. Other errors stay as they are. */
export function placed(error: unknown, line: number): unknown {
  return error instanceof DamagedText
    ? new TypeError(`At line ${line}, ${error.message}`, { cause: error })
    : error
}

import { Decoder } from './decoder.js'
import { DamagedText } from './errors.js'
import { BYTES } from './slicer.js'
import { Transcoder, type TranscoderOptions } from './transcoder.js'

type Emit = (text: string) => void

/** Where the last character begins, if it is incomplete. */
function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0
    // A character's first byte begins with as many ones as the character has bytes.
    if (byte >= 0xc0) return Math.clz32(~byte << 24) > back ? bytes.length - back : bytes.length
    if (byte < 0x80) break
  }
  return bytes.length
}

/** The text before the first bytes that are not UTF-8. */
function validPrefix(bytes: Uint8Array): string {
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true })
  const mended = new TextEncoder().encode(lenient.decode(bytes))
  const damage = mended.findIndex((byte, at) => byte !== bytes[at])
  return lenient.decode(bytes.subarray(0, damage), { stream: true })
}

/**
 * Feeds UTF-8 or UTF-16 to the decoder without waiting for line ends, of which a JSON document may have none.
 * Damage is a `DamagedText`, thrown after the text before it.
 */
export class ChunkDecoder {
  readonly #transcoder: Transcoder
  readonly #decoder = new Decoder('utf-8')
  /** The first bytes of a character that the next chunk finishes. */
  #rest: Uint8Array = new Uint8Array()
  #begun = false

  constructor(options: TranscoderOptions = { unmarked: 'detect' }) {
    this.#transcoder = new Transcoder(options)
  }

  /** A chunk of text passes as it is, but for a byte-order mark at the start of the input. */
  push(chunk: string | Uint8Array, emit: Emit): void {
    if (typeof chunk === 'string') {
      this.#pass(this.#transcoder.settle(), emit)
      emit(this.#begun ? chunk : chunk.replace(/^\ufeff/, ''))
    } else {
      // Any view of bytes will do, also one whose elements are wider.
      this.#pass(
        this.#transcoder.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength)),
        emit,
      )
    }
    this.#begun = true
  }

  end(emit: Emit): void {
    this.#decode(this.#afterRest(this.#transcoder.end()), emit)
  }

  #pass(more: Uint8Array, emit: Emit): void {
    if (!more.length) return
    const bytes = this.#afterRest(more)
    const whole = wholeLength(bytes)
    this.#rest = new Uint8Array(bytes.subarray(whole))
    this.#decode(bytes.subarray(0, whole), emit)
  }

  #afterRest(bytes: Uint8Array): Uint8Array {
    return this.#rest.length ? BYTES.join([this.#rest, bytes]) : bytes
  }

  #decode(bytes: Uint8Array, emit: Emit): void {
    const text = this.#decoder.decode(bytes)
    if (this.#decoder.fault) {
      emit(validPrefix(bytes))
      throw new DamagedText(
        'the input is not UTF-8; save it as UTF-8, or decode it first, as with a TextDecoderStream for its encoding',
      )
    }
    emit(text)
  }
}

import { invalid } from '@batch/core/internal'
import { ChunkDecoder } from '@batch/text/internal'
import type { Step } from '../engine/pull.js'
import { accumulate } from '../steps/accumulate.js'

/** A piece of text, or of its bytes: UTF-8 or UTF-16. */
export type Chunk = string | Uint8Array

/** Turns chunks into text. Damage is a `DamagedText`, thrown after the text before it, for a later step to place. */
export const decode: Step<Chunk, string> = /* @__PURE__ */ accumulate<Chunk, ChunkDecoder, string>({
  start: () => new ChunkDecoder(),
  add(decoder, chunk, emit, index) {
    if (typeof chunk !== 'string' && !ArrayBuffer.isView(chunk))
      invalid(`Chunk ${index + 1}`, 'text or bytes', chunk)
    decoder.push(chunk, emit)
    return decoder
  },
  end: (decoder, emit) => decoder.end(emit),
})

import { platform } from './platform.js'

/** What it takes to cut and join pieces of input, so that bytes and text can share one line cutter. */
export interface Slicer<Piece> {
  /** Where this byte or character code first occurs, or -1. */
  first(piece: Piece, code: number): number
  last(piece: Piece, code: number): number
  part(piece: Piece, start: number, end?: number): Piece
  /** A piece that stays as it is when its giver uses the buffer again. */
  keep(piece: Piece): Piece
  join(pieces: readonly Piece[]): Piece
}

function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const joined = platform.allocate(pieces.reduce((sum, piece) => sum + piece.length, 0))
  let at = 0
  for (const piece of pieces) {
    joined.set(piece, at)
    at += piece.length
  }
  return joined
}

export const BYTES: Slicer<Uint8Array> = {
  first: (bytes, code) => bytes.indexOf(code),
  last: (bytes, code) => bytes.lastIndexOf(code),
  part: (bytes, start, end) => bytes.subarray(start, end),
  keep: bytes => joinBytes([bytes]),
  join: joinBytes,
}

export const TEXT: Slicer<string> = {
  first: (text, code) => text.indexOf(String.fromCharCode(code)),
  last: (text, code) => text.lastIndexOf(String.fromCharCode(code)),
  part: (text, start, end) => text.slice(start, end),
  keep: text => text,
  join: pieces => pieces.join(''),
}

/** The steps that nearly every byte goes through, which Node does faster. Those that can fail give undefined. */
interface Platform {
  /** Room that the caller must fill. */
  allocate(length: number): Uint8Array
  fromAscii(bytes: Uint8Array): string | undefined
  /** A byte-order mark stays in the text. */
  fromUtf8(bytes: Uint8Array): string | undefined
  /** One character for each byte, with that byte's number. */
  fromLatin1(bytes: Uint8Array): string
}

/** What is used of `node:buffer`, whose own types are not there in a browser. */
interface NodeBuffers {
  Buffer: {
    allocUnsafe(length: number): Uint8Array
    from(buffer: ArrayBufferLike, start: number, length: number): { toString(encoding: string): string }
  }
  isAscii(bytes: Uint8Array): boolean
  isUtf8(bytes: Uint8Array): boolean
  transcode(bytes: Uint8Array, from: string, to: string): { toString(encoding: string): string }
}

/** Few enough to be the arguments of one call. */
const CODES_AT_ONCE = 8192

function byWebStandards(): Platform {
  const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  function fromUtf8(bytes: Uint8Array): string | undefined {
    try {
      return utf8.decode(bytes)
    } catch {
      return undefined
    }
  }
  return {
    allocate: length => new Uint8Array(length),
    fromUtf8,
    fromAscii(bytes) {
      const text = fromUtf8(bytes)
      return text?.length === bytes.length ? text : undefined
    },
    // To a `TextDecoder`, Latin-1 is another name for Windows-1252.
    fromLatin1(bytes) {
      let text = ''
      for (let at = 0; at < bytes.length; at += CODES_AT_ONCE)
        text += String.fromCharCode(...bytes.subarray(at, at + CODES_AT_ONCE))
      return text
    },
  }
}

function byNode({ Buffer, isAscii, isUtf8, transcode }: NodeBuffers): Platform {
  const fromLatin1 = (bytes: Uint8Array): string =>
    Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
  const fromAscii = (bytes: Uint8Array): string | undefined =>
    isAscii(bytes) ? fromLatin1(bytes) : undefined
  return {
    allocate: length => Buffer.allocUnsafe(length),
    fromLatin1,
    fromAscii,
    // By way of UTF-16, this is several times faster than `toString()` or a `TextDecoder`.
    fromUtf8: bytes =>
      fromAscii(bytes) ??
      (isUtf8(bytes) ? transcode(bytes, 'utf8', 'utf16le').toString('utf16le') : undefined),
  }
}

function choose(): Platform {
  // Asked for and not imported, so that a bundler for browsers sees no module of Node's.
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } }
  const buffers = host.process?.getBuiltinModule?.('node:buffer') as Partial<NodeBuffers> | undefined
  return buffers?.transcode ? byNode(buffers as NodeBuffers) : byWebStandards()
}

export const platform: Platform = /* @__PURE__ */ choose()

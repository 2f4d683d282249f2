/** A kind of file that is not text, by its first bytes. */
export interface Signature {
  /** One character for each byte, where `?` stands for any. */
  start: string
  kind: string
}

const SIGNATURES: Signature[] = [
  { start: '\x1f\x8b', kind: 'gzip data' },
  { start: 'PK\x03\x04', kind: 'a zip archive or an .xlsx workbook' },
  { start: 'PK\x05\x06', kind: 'an empty zip archive' },
  { start: '\x28\xb5\x2f\xfd', kind: 'zstd data' },
  { start: 'BZh?1AY&SY', kind: 'bzip2 data' },
  { start: '\xfd7zXZ\0', kind: 'xz data' },
  { start: '\x04\x22\x4d\x18', kind: 'lz4 data' },
  { start: '7z\xbc\xaf\x27\x1c', kind: 'a 7z archive' },
  { start: 'Rar!\x1a\x07', kind: 'a RAR archive' },
  { start: '\xd0\xcf\x11\xe0\xa1\xb1', kind: 'an .xls workbook or another Office file' },
  { start: 'PAR1\x15', kind: 'a Parquet file' },
  { start: 'Obj\x01', kind: 'an Avro file' },
  { start: 'ARROW1\0\0', kind: 'an Arrow file' },
  { start: 'SQLite format 3\0', kind: 'an SQLite database' },
  { start: '\xff\xfe\0\0', kind: 'UTF-32' },
  { start: '\0\0\xfe\xff', kind: 'UTF-32' },
]

/** The signature that these first bytes have, or may yet have if they are fewer than its own. */
export function signatureOf(head: Uint8Array): Signature | undefined {
  return SIGNATURES.find(({ start }) =>
    head.subarray(0, start.length).every((byte, at) => start[at] === '?' || start.charCodeAt(at) === byte),
  )
}

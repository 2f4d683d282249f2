import { isUtf8 } from 'node:buffer'
import { decodeAs, encodingNamed } from '@batch/text/internal'

/** What bytes that are not UTF-8 are read as, unless the detector has enough to go on for another encoding. */
export const WESTERN = 'windows-1252'

/** What the detector may answer. */
const CANDIDATES = [
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map(page => `windows-${page}`),
  ...['iso-8859-2', 'iso-8859-5', 'koi8-r', 'koi8-u', 'macroman', 'cp850', 'cp852', 'cp866', 'cp874'],
  ...['cp932', 'euc-jp', 'gb18030', 'big5', 'cp949'],
]

/** The most bytes that the detector is shown. */
const SAMPLE = 64 * 1024

/**
 * What is enough to go on: bytes that are not ASCII, different ones among them, the answer's confidence, and its ratio
 * to that of Windows-1252. By the first alone, a column of `°C` would be read as Big5, and one of `£` as Thai.
 */
const ENOUGH = { bytes: 8, different: 5, confidence: 0.02, lead: 1.5 }
/** An answer leaves no doubt if its confidence is this many times that of the next. */
const CLEAR_LEAD = 2

const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1')
const highBytes = (latin1: string): string[] => latin1.match(/[\x80-\xff]/g) ?? []

/** The lines that are not ASCII, with one character for each byte. */
const highLines = (bytes: Uint8Array): string =>
  (decodeAs('latin1', bytes) as string)
    .split(/[\r\n]+/)
    .filter(line => /[\x80-\xff]/.test(line))
    .map(line => `${line}\n`)
    .join('')

/** Half a character would rule its encoding out. No candidate has a byte below 0x30 within a character. */
function wholeCharacters(bytes: Buffer): Buffer {
  let end = bytes.length
  while (end && (bytes[end - 1] as number) >= 0x30) end--
  return end ? bytes.subarray(0, end) : bytes
}

const readAlike = (latin1: string, one: string, other: string): boolean =>
  decodeAs(one, bytesOf(latin1)) === decodeAs(other, bytesOf(latin1))

/**
 * Sees the input ahead of its decoder, and asks jschardet about it if it is not UTF-8. It never waits for more input.
 * So while the answer is Windows-1252, a byte that jschardet has not been shown puts the question again.
 */
export class EncodingDetector {
  /** What to read the input as, if it is not UTF-8. */
  encoding: string = WESTERN
  /** Another encoding that it may well have. */
  alternative: string | undefined

  /** The lines so far that are not ASCII. */
  #seen = ''
  #shown = new Set<string>()

  /** Whether these whole lines must be given to `inspect` before they are decoded. */
  wants(runs: readonly Uint8Array[]): boolean {
    return this.encoding === WESTERN && this.#seen.length < SAMPLE && !runs.every(run => isUtf8(run))
  }

  /** `peek` gives up to so many of the bytes after the lines, as far as those have arrived. */
  async inspect(lines: Uint8Array, peek?: (length: number) => Promise<Uint8Array>): Promise<void> {
    const earlier = this.#seen
    const added = highLines(lines)
    this.#seen += added
    if (highBytes(added).every(byte => this.#shown.has(byte))) return
    const following = peek && this.#seen.length < SAMPLE ? await peek(SAMPLE) : new Uint8Array()
    const sample = highLines(
      wholeCharacters(Buffer.concat([bytesOf(this.#seen), following]).subarray(0, SAMPLE)),
    )
    this.#shown = new Set(highBytes(sample))

    const answers = await detect(sample)
    const [best] = answers
    this.alternative = best && !readAlike(sample, best.encoding, WESTERN) ? best.encoding : undefined
    if (!best || !this.alternative || !isEnough(sample, best, answers)) return
    // Lines that have gone out as Windows-1252 cannot be taken back.
    if (!readAlike(earlier, best.encoding, WESTERN)) return
    this.encoding = best.encoding
    this.alternative = answers.find(
      ({ encoding, confidence }) =>
        confidence * CLEAR_LEAD > best.confidence && !readAlike(sample, encoding, best.encoding),
    )?.encoding
  }
}

interface Answer {
  encoding: string
  confidence: number
}

/** The likeliest first. */
async function detect(sample: string): Promise<Answer[]> {
  const { detectAll } = await import('jschardet')
  return detectAll(bytesOf(sample), { detectEncodings: CANDIDATES, minimumThreshold: 0 }).flatMap(answer => {
    const encoding = encodingNamed(answer.encoding ?? '')
    return encoding ? { encoding, confidence: answer.confidence } : []
  })
}

function isEnough(sample: string, { confidence }: Answer, answers: Answer[]): boolean {
  const high = highBytes(sample)
  const western = answers.find(({ encoding }) => encoding === WESTERN)?.confidence ?? 0
  const lines = sample.trimEnd().split('\n')
  // No one encoding reads a mix of UTF-8 and another, and as Windows-1252 that is refused.
  const isMixed = lines.filter(line => isUtf8(bytesOf(line))).length > lines.length / 4
  return (
    !isMixed &&
    high.length >= ENOUGH.bytes &&
    new Set(high).size >= ENOUGH.different &&
    confidence >= Math.max(ENOUGH.confidence, ENOUGH.lead * western)
  )
}

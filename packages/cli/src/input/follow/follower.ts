import { statSync } from 'node:fs'
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises'
import { EXIT, Fatal, ioError } from '../../process/exit.js'
import { say, sayOnce } from '../../process/say.js'
import type { Span } from '../../records/span.js'
import { RECORD_SILENCE, type Splitter } from '../splitter.js'
import { CHUNK, type Content } from './content.js'
import { LogFile } from './log-file.js'
import { type FilePlace, Mark, type Place } from './place.js'
import { type Listing, openListing } from './rotations.js'

/** Milliseconds between two looks at a log that has nothing new. */
const POLL = 100
/** The same for its rotated files, while the current one is empty or missing and so cannot show a rotation. */
const POLL_ROTATED = 1000
/** A writer may stay in a rotated file, so that is left only once it has been quiet for this long. */
const QUIET = 5000
/** So many files are remembered after they were left, so that one which grows or is packed later is not read anew. */
const MOST_LEFT = 4

interface FollowerSetup {
  path: string
  place: Place | undefined
  /** Whether to start after the last line, where there is no place. */
  fromEnd: boolean
  delimiter: string
  /** What this run writes, which is never part of the log, whatever its name. */
  ownFiles: readonly string[]
  newSplitter(): Splitter
}

/** Reads a log as it grows and rotates. Each file is known by its content, and the files are read oldest first. */
export class Follower {
  readonly #setup: FollowerSetup
  /** Oldest first. */
  #files: LogFile[]
  /** The one that has the log's own name. */
  #current: LogFile | undefined
  #newestBefore: number
  #nextIndex = 0
  #scannedAt = 0
  /** Which rotated files the last scan found unread. */
  #unread = ''
  #isClosed = false

  static async open(setup: FollowerSetup): Promise<Follower> {
    const follower = new Follower(setup)
    try {
      if (statSync(setup.path, { throwIfNoEntry: false })?.isFile() === false)
        throw new Fatal(EXIT.io, `--follow needs a regular file, and ${setup.path} is none`)
      if (!setup.place) await follower.#begin()
    } catch (error) {
      throw ioError(`read ${setup.path}`, error)
    }
    return follower
  }

  private constructor(setup: FollowerSetup) {
    this.#setup = setup
    this.#files = setup.place?.files.map(stored => this.#newFile(stored)) ?? []
    this.#newestBefore = setup.place?.newest ?? 0
  }

  /** Where a later run goes on, if all the spans that have been passed are finished. */
  get place(): Omit<Place, 'batches'> {
    const files = this.#files.flatMap(file => file.place ?? [])
    return { newest: this.#newestOf(file => !!file.place), files }
  }

  /** Told of every span, in order. */
  pass(span: Span): void {
    this.#fileOf(span)?.pass(span)
  }

  /** Told of spans whose bytes nobody will look at again. */
  release(spans: readonly Span[]): void {
    for (const span of spans) this.#fileOf(span)?.release(span)
  }

  /** Ends the reading. A last line that has no end stays for the next run. */
  close(): void {
    this.#isClosed = true
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Span[]> {
    try {
      while (!this.#isClosed) {
        const spans = await this.#step().catch(error => this.#waitOut(error))
        if (spans?.length) yield spans
        await (spans ? nextTurn() : sleep(POLL))
      }
    } finally {
      for (const file of this.#files) file.content?.close()
    }
  }

  #waitOut(error: unknown): undefined {
    if (!Object(error).syscall) throw error
    sayOnce(`${ioError(`read ${this.#setup.path}`, error).message}; trying again`)
  }

  /** The time after which a rotated file is unread. One that has lines and is not known is found again only by that. */
  #newestOf(isKnown: (file: LogFile) => boolean): number {
    const waiting = this.#files.filter(file => !isKnown(file) && file.state !== 'left' && file.hasBytes)
    const newest = Math.min(
      Math.max(0, ...this.#files.filter(isKnown).map(({ modified }) => modified)),
      ...waiting.map(({ modified }) => modified - 1),
    )
    return Math.max(this.#newestBefore, newest)
  }

  #fileOf(span: Span): LogFile | undefined {
    return this.#files.find(({ id }) => id === span.file)
  }

  #newFile(stored?: FilePlace): LogFile {
    const { path, newSplitter } = this.#setup
    return new LogFile({ name: path, index: this.#nextIndex++ }, newSplitter(), stored)
  }

  /** With no place, what has been rotated already is not ours to read. */
  async #begin(): Promise<void> {
    const { rotated, current, others } = await openListing(this.#setup.path, this.#setup.ownFiles)
    this.#newestBefore = Math.max(0, ...rotated.map(({ stats }) => stats.mtimeMs))
    for (const content of [...rotated, ...others]) content.close()
    if (!current) return say(`waiting for ${this.#setup.path} to appear`)
    this.#current = this.#newFile()
    this.#current.open(
      current,
      await Mark.at(current, this.#setup.fromEnd ? await this.#afterLastLine(current) : 0),
    )
    this.#files = [this.#current]
  }

  async #afterLastLine(content: Content): Promise<number> {
    const { delimiter } = this.#setup
    for (let end = content.stats.size; end > 0; end -= CHUNK) {
      const start = Math.max(end - CHUNK - delimiter.length, 0)
      const at = (await content.read(start, end - start)).lastIndexOf(delimiter, undefined, 'latin1')
      if (at >= 0) return start + at + delimiter.length
    }
    return 0
  }

  /** Does the next thing that there is to do. Undefined if there is none. */
  async #step(): Promise<Span[] | undefined> {
    if (this.#mayHaveRotated()) await this.#scan()
    for (const file of this.#files) {
      const spans = file.state === 'open' ? await this.#readOn(file) : this.#giveUp(file)
      if (spans) return spans
    }
    return undefined
  }

  #mayHaveRotated(): boolean {
    if (this.#hasLost()) return true
    const stats = statSync(this.#setup.path, { throwIfNoEntry: false })
    const content = this.#current?.content
    if (stats ? !content?.is(stats) : content) return true
    return !this.#current?.isBegun && Date.now() - this.#scannedAt > POLL_ROTATED
  }

  async #readOn(file: LogFile): Promise<Span[] | undefined> {
    const bytes = await file.peek()
    if (file.state === 'lost') return []
    if (!bytes) return this.#atEnd(file)
    if (file !== this.#current || file.isBegun) return file.take(bytes)
    // Nothing of it is known that could show a cut, so earlier lines may stand in a copy by now.
    const [first, unread] = [Buffer.from(bytes), this.#unread]
    await this.#scan()
    return file === this.#current && unread === this.#unread ? file.take(first) : []
  }

  #atEnd(file: LogFile): Span[] | undefined {
    const later = this.#files.slice(this.#files.indexOf(file) + 1)
    const isSuperseded = later.some(other => other !== this.#current && other.content?.stats.size)
    const quietFor = Date.now() - file.activeAt
    const isOver = file !== this.#current && (file.content?.isPacked || isSuperseded || quietFor >= QUIET)
    const spans = isOver ? file.end() : quietFor >= RECORD_SILENCE ? file.closeRecord() : []
    // Until the current file is written to, the writer may simply not have moved on yet.
    if (isOver && (isSuperseded || this.#current?.isBegun)) file.close('left')
    return spans.length ? spans : undefined
  }

  /** What was held back of a file that is gone. */
  #giveUp(file: LogFile): Span[] | undefined {
    const spans = file.end()
    return spans.length ? spans : undefined
  }

  /** Finds the known files among those that are there now, and takes on the newer ones. */
  async #scan(): Promise<void> {
    await this.#match(false)
    // The log may have been cut since it was listed, and then our lines are in a copy that the listing lacked.
    if (this.#hasLost()) await this.#match(true)
  }

  #hasLost(): boolean {
    return this.#files.some(({ state }) => state === 'lost')
  }

  /** One try at a scan. Only the last gives up on a lost file. */
  async #match(isLastTry: boolean): Promise<void> {
    const listing = await openListing(this.#setup.path, this.#setup.ownFiles)
    const all = [...listing.rotated, ...listing.others, ...(listing.current ? [listing.current] : [])]
    try {
      const owners = new Map<Content, LogFile>()
      // Of the others nothing is known, so they are found anew.
      const known = this.#files.filter(
        file => file.isBegun || (listing.current && file.content?.is(listing.current.stats)),
      )
      for (const file of known) {
        const content = await this.#find(
          file,
          all.filter(each => !owners.has(each)),
          listing,
        )
        if (file.state === 'lost') {
          if (!isLastTry) return
          this.#leaveLost(file, content)
        }
        if (content) owners.set(content, file)
      }
      this.#arrange(known, listing, owners)
    } finally {
      for (const content of all) if (!this.#files.some(file => file.content === content)) content.close()
    }
  }

  /** Which of these is the file. Unless it is open, it is opened there if there is more to read. */
  async #find(file: LogFile, contents: Content[], { current }: Listing): Promise<Content | undefined> {
    const same = contents.find(({ stats }) => file.content?.is(stats))
    if (same) return same
    // Several may begin alike, as with a banner. Ours is the oldest that is not older than it was.
    const since = contents.filter(({ stats }) => stats.mtimeMs >= file.modified)
    const older = file.state === 'lost' ? contents.filter(each => !since.includes(each)).reverse() : []
    let shorter: Content | undefined
    for (const content of [...since, ...older]) {
      if (file.state === 'open' && content === current) continue
      if (await file.isPackedAs(content)) return content
      const mark = await file.recognize(content)
      if (mark === 'shorter' && content !== current && content.stats.mtimeMs <= file.modified)
        shorter ??= content
      if (!(mark instanceof Mark)) continue
      const mayHaveMore = content.isPacked || content.stats.size > mark.offset || content === current
      if (file.state === 'lost' || (file.state === 'left' && mayHaveMore)) file.open(content, mark)
      return content
    }
    return shorter
  }

  #leaveLost(file: LogFile, shorter: Content | undefined): void {
    // A copy lacks the lines that were written just before the cut, and those we have.
    if (!shorter)
      say(
        `${this.#setup.path} has been cut or replaced, and the file that was read up to line ${file.lines} (byte ${file.offset}) is gone. Any later lines of that one are lost; going on`,
      )
    file.close('left')
  }

  #arrange(known: LogFile[], { rotated, current }: Listing, owners: Map<Content, LogFile>): void {
    // Not that of the place, which lags behind the reading while lines are being stored.
    const newest = this.#newestOf(file => file.isBegun)
    // Several files may have been written in one tick of the clock, and then their order tells.
    const firstKnown = rotated.findIndex(content => owners.has(content))
    const isNewer = ({ stats }: Content, at: number): boolean =>
      stats.mtimeMs > newest || (stats.mtimeMs === newest && firstKnown >= 0 && at > firstKnown)
    const unread = rotated.filter((content, at) => !owners.has(content) && isNewer(content, at))
    const openAnew = (content: Content): LogFile => {
      const file = this.#newFile()
      file.open(content)
      return file
    }

    for (const file of this.#files) if (!known.includes(file)) file.close('left')
    const before = this.#current
    this.#current = current && (owners.get(current) ?? openAnew(current))
    if (before && before !== this.#current) before.activeAt = Date.now()
    const forgotten = known.filter(file => file.place?.isLeft).slice(0, -MOST_LEFT)
    const earlier = known.filter(file => file !== this.#current && !forgotten.includes(file))
    this.#files = [...earlier, ...unread.map(openAnew), ...(this.#current ? [this.#current] : [])]
    this.#newestBefore = Math.max(this.#newestBefore, ...forgotten.map(({ modified }) => modified))
    this.#unread = `${unread.map(({ stats }) => [stats.ino, stats.size])}`
    this.#scannedAt = Date.now()
  }
}

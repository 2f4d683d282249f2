import { checkOptions, count } from '@batch/core/internal'
import { LONGEST, withLine } from '@batch/text/internal'
import { Chain } from '../chain.js'
import { END, type Signal, WAIT } from '../engine/pull.js'
import { JsonScanner, MORE, type Scan } from './json-scanner.js'
import { type Chunk, decode, type ReadTextOptions } from './read-lines.js'

export interface ReadJsonArrayOptions extends ReadTextOptions {
  /** Where the array is in a wrapper object: a key, or the keys that lead to it. Default: there is no wrapper. */
  property?: string | readonly string[] | undefined
}

/** Reads `open`, then members with commas between them, then `close`. */
function* members(json: JsonScanner, open: string, close: string, member: () => Scan<void>): Scan<void> {
  yield* json.expect(open)
  if ((yield* json.peek()) === close) yield* json.expect(close)
  else
    do yield* member()
    while ((yield* json.expect(`,${close}`)) === ',')
}

function* itemsAt(json: JsonScanner, [wanted, ...deeper]: readonly string[]): Scan<void> {
  if (wanted === undefined) {
    return yield* members(json, '[', ']', function* () {
      yield yield* json.value()
    })
  }
  let found = false
  yield* members(json, '{', '}', function* () {
    const key = yield* json.value()
    if (typeof key !== 'string') throw json.error('expected a key in quotes')
    yield* json.expect(':')
    found ||= key === wanted
    yield* key === wanted ? itemsAt(json, deeper) : json.skip()
  })
  if (!found) throw json.error(`the object ends, and has no property '${wanted}'`)
}

function* document(json: JsonScanner, path: readonly string[]): Scan<void> {
  yield* itemsAt(json, path)
  if (yield* json.peek()) throw json.error('there is more text after the JSON')
}

/** Reads the items of a JSON array as they come, holding one at a time. They are not checked against `T`. */
export function fromJsonArray<T = unknown>(options: ReadJsonArrayOptions = {}): Chain<Chunk, T> {
  checkOptions(options, { property: ['path'] }, ['property', 'maxLength'])
  const maxLength = count('maxLength', options.maxLength ?? LONGEST)
  const path = [options.property ?? []].flat()
  return new Chain<Chunk, T>(open => scope => {
    const pull = decode(open)(scope)
    const json = new JsonScanner(maxLength)
    const parser = document(json, path)
    let needsText = false
    let ended = false
    return () => {
      for (;;) {
        let text: string | Signal = END
        try {
          if (needsText && !ended) text = pull()
        } catch (error) {
          throw withLine(error, json.line)
        }
        if (text === WAIT) return WAIT
        ended ||= needsText && text === END
        const { done, value } = parser.next(text === END ? undefined : text)
        if (done) return END
        needsText = value === MORE
        if (!needsText) return value as T
      }
    }
  })
}

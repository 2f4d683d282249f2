import { isUtf8 } from 'node:buffer'
import type * as request from '@batch/request/internal'
import type { Reading } from '../../input/reading.js'
import { BadLine } from '../../process/exit.js'
import { onOneLine, partsOf, textAt } from '../../records/json-text.js'
import { endOfText, type Span } from '../../records/span.js'

/** Passed in, since it is loaded only for `--post`. */
type Library = typeof request

/**
 * For each record that was sent, the line that holds it and its result, or else its error. `inputs` are the records as
 * JSON. Throws where the reply has no result for each at `path`.
 */
export function readResults(
  library: Library,
  reply: request.Reply,
  path: string,
  inputs: readonly string[],
): (string | Error)[] {
  const names = path.split('.').filter(Boolean)
  const { value, json } = readJson(library, reply, !names.length)
  const picked = names.reduce((within, name) => Object(within)[name], value)
  let match: ReturnType<Library['matchResults']>
  try {
    match = library.matchResults(picked, inputs.length, reply)
  } catch (error) {
    throw Object.assign(error as Error, { message: `--results ${path}: ${(error as Error).message}` })
  }
  const { order, errors } = match
  const results = partsOf(textAt(json, names) as string)
  return order.map(
    (place, position) =>
      errors.get(position) ??
      `{"input":${onOneLine(inputs[position] as string)},"result":${onOneLine(results[place] as string)}}\n`,
  )
}

/** The reply's value, and the text of that. JSON Lines are an array. */
function readJson(
  library: Library,
  reply: request.Reply,
  mustBeArray: boolean,
): { value: unknown; json: string } {
  const { text, type } = reply
  const value = library.parseReply(reply)
  const isLines = /ndjson|jsonl/.test(type ?? '')
  // Many servers give JSON Lines another type. Where that says JSON, a single object is taken at its word.
  const mayBeLines = typeof value === 'string' || !(Array.isArray(value) || type?.includes('json'))
  if (mustBeArray && !isLines && mayBeLines)
    return readJson(library, { ...reply, type: 'application/x-ndjson' }, true)
  return { value, json: isLines ? `[${text.split('\n').filter(line => line.trim())}]` : text }
}

/** A record that is not sent as JSON stands beside its result as a string. */
export const asString = (record: Span, delimiter: string): string =>
  JSON.stringify(
    record.buffer.toString('utf8', record.start, delimiter === '\n' ? endOfText(record) : record.end),
  )

/** Takes only records that `asString` leaves unchanged. */
export function onlyText(reading: Reading): Reading {
  const { format, withLayout } = reading
  const isText = ({ buffer, start, end }: Span): boolean => isUtf8(buffer.subarray(start, end))
  function admit(record: Span): boolean {
    if (!isText(record)) throw new BadLine('is not UTF-8, so it cannot be printed by --results')
    return format.admit(record)
  }
  return {
    ...reading,
    format: { ...format, admit, admitAll: span => isText(span) && format.admitAll(span) },
    ...(withLayout && { withLayout: layout => withLayout(layout).then(onlyText) }),
  }
}

import { usageError } from '../process/exit.js'

const ITEMS = '"{items}"'
/** Every string, so that none is matched from its middle. A name comes with its colon. */
const STRING = /"(?:[^"\\]|\\.)*"(?:\s*:)?/g

/** The text of `--body` before its `"{items}"`, and after. It is sent as it was typed, so its numbers keep their digits. */
export function splitBody(body: string): [before: string, after: string] {
  // Node has put this character for any byte that is not UTF-8.
  if (body.includes('\ufffd')) throw usageError('--body is not UTF-8')
  try {
    JSON.parse(body)
  } catch (error) {
    throw usageError(
      `--body is not valid JSON: ${(error as Error).message}. Write it as in '{"input":${ITEMS}}'`,
    )
  }
  const places = [...body.matchAll(STRING)].filter(([text]) => text === ITEMS).map(({ index }) => index)
  const [at] = places
  if (at === undefined || places.length > 1)
    throw usageError(
      `--body must have the value ${ITEMS} once, as in '{"input":${ITEMS}}', and has it ${places.length} times`,
    )
  return [body.slice(0, at), body.slice(at + ITEMS.length)]
}

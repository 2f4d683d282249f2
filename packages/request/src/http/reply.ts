import { parseJson } from '@batch/core/internal'

/** A 2xx answer. */
export interface Reply {
  status: number
  text: string
  type: string | null
  /** Set if the body broke off. The server has taken the request all the same. */
  broken?: Error
  /** Blanks the request's credentials in what the server has said. */
  redact(text: string): string
}

const MULTI_STATUS = 207

/** JSON, or an array for NDJSON. The batch has arrived, so any other whole body is no reason to fail it. */
export function parseReply({ text, type, broken }: Reply): unknown {
  if (broken) throw broken
  try {
    if (!/ndjson|jsonl/.test(type ?? '')) return parseJson(text)
    return text.split('\n').flatMap(line => (line.trim() ? [parseJson(line)] : []))
  } catch {
    return text || undefined
  }
}

/** Whether the reply says, in a way that needs no knowledge of the API, that some items were not taken. */
export function reportsFailures({ status, text }: Reply): boolean {
  if (status === MULTI_STATUS) return true
  if (!/"errors"\s*:\s*true/.test(text)) return false
  try {
    return JSON.parse(text).errors === true
  } catch {
    // Of an object that was cut short, only the fields before the first nested value are sure to be its own.
    return /^\s*\{[^{[]*"errors"\s*:\s*true/.test(text)
  }
}

import type { Readable } from 'node:stream'
import { stringifyJson } from '@batch/core/internal'
import type { Flow } from '@batch/flow'
import { toReadable } from '@batch/flow/node'

const toChunk = (item: unknown): string | Uint8Array =>
  typeof item === 'string' || item instanceof Uint8Array ? item : `${stringifyJson(item)}\n`

/** Text and bytes go out as they are, and anything else as a line of JSON. */
export function toOutput(items: Flow<unknown>): Readable {
  return toReadable(items.map(toChunk), { objectMode: false })
}

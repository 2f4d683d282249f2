import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'

export async function writeAll(rows, writer) {
  await pipeline(Readable.from(rows), writer)
  return writer.stats
}

export async function readAll(batches) {
  const rows = []
  for await (const batch of batches) rows.push(...batch)
  return rows
}

export const failureOf = promise =>
  promise.then(
    () => Promise.reject(new Error('It did not fail')),
    error => error,
  )
export const numbered = (count, make = id => ({ id })) =>
  Array.from({ length: count }, (_, at) => make(at + 1))

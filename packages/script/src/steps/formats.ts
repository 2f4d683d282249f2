import { createGunzip, createGzip } from 'node:zlib'
import { invalid } from '@batch/core/internal'
import {
  type Chain,
  fromJsonArray,
  fromJsonLines,
  fromLines,
  toJsonArray,
  toJsonLines,
  toLines,
} from '@batch/flow'
import { throughStream } from '@batch/flow/node'
import { boolean, optional, text } from '../params.js'
import type { Stage } from '../run.js'
import { fromCsv, toCsv } from './csv.js'
import { type Step, step } from './step.js'

/** Gathers what is ready, and waits for nothing more. */
const READY = { size: 1000, every: 0 }

const using =
  <In, Out>(steps: Chain<In, Out>): Stage =>
  items =>
    items.through(steps as Chain<unknown, Out>)

function toChunk(item: unknown): Uint8Array {
  if (item instanceof Uint8Array) return item
  return typeof item === 'string' ? Buffer.from(item) : invalid('It', 'text or bytes, as from [pack]', item)
}

const gzip: Stage = items =>
  items
    .map(toChunk)
    .batch({ ...READY, bytes: '256KiB', oversize: 'alone' })
    .map(chunks => Buffer.concat(chunks))
    .through(throughStream(createGzip))

function gunzip(label: string): Stage {
  function create(): ReturnType<typeof createGunzip> {
    return createGunzip().on('error', (error: NodeJS.ErrnoException) => {
      if (error.code?.startsWith('Z_'))
        error.message = `${label} was not given whole gzip data: ${error.message}`
    })
  }
  return items => items.map(toChunk).through(throughStream(create))
}

export const FORMAT_STEPS: Record<string, Step> = {
  unpack: step('Reads JSON Lines', {}, () => using(fromJsonLines())),
  pack: step('Writes JSON Lines', {}, () => using(toJsonLines())),
  fromJson: step('Reads one JSON array', { property: optional(text) }, args => using(fromJsonArray(args))),
  dump: step('Writes one JSON array', { indent: optional(boolean, false) }, ({ indent }) =>
    using(toJsonArray({ indent: indent ? 2 : 0 })),
  ),
  fromLines: step('Reads lines of text', { ignoreEmpty: optional(boolean, false) }, args =>
    using(fromLines(args)),
  ),
  toLines: step('Writes lines of text', {}, () => using(toLines())),
  fromCsv,
  toCsv,
  gunzip: step('Decompresses', {}, (_, { label }) => gunzip(label)),
  gzip: step('Compresses', {}, () => gzip),
}

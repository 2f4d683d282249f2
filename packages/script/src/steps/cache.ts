import { inspect } from 'node:util'
import { deserialize, serialize } from 'node:v8'
import { LRUCache } from 'lru-cache'
import { type Args, boolean, duration, optional, type Param, whole } from '../params.js'
import type { Run } from '../run.js'
import type { Each } from './step.js'

export const CACHE_PARAMS: {
  cache: Param<number | undefined>
  cacheAge: Param<number | undefined>
  once: Param<boolean>
} = { cache: optional(whole(1)), cacheAge: optional(duration), once: optional(boolean, false) }

const DEFAULT_SIZE = 500
const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null }

function isJson(value: unknown): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)
  return value === null || Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype
}

/** JSON, but it also tells apart what JSON would write alike, such as two maps. */
function keyOf(item: unknown): string {
  return JSON.stringify(item, function (this: Record<string, unknown>, key, value) {
    return isJson(this[key]) ? value : `\0${Object(this[key]).constructor?.name}${inspect(value, WHOLE)}`
  })
}

/** Makes a step give its earlier outputs again, as copies. Failures are not kept. */
export function caching({
  cache,
  cacheAge,
  once,
}: Args<typeof CACHE_PARAMS>): (each: Each, run: Run) => Each {
  if (!once && cache === undefined && cacheAge === undefined) return each => each
  const ttl = cacheAge === undefined || cacheAge === Infinity ? 0 : Math.max(1, Math.round(cacheAge))
  // Not `max`, which would set all the room aside at once.
  const limits = { ttl, maxSize: Math.min(cache ?? DEFAULT_SIZE, 2 ** 32), sizeCalculation: () => 1 }

  return (each, run) => {
    const { memory } = run
    const kept = (memory.get(limits) ?? new LRUCache(limits)) as LRUCache<string, Buffer>
    memory.set(limits, kept)

    // An item that is left out has to be reported each time that it comes.
    const faults = (): number => run.collected + (once ? 0 : run.leftOut)

    async function runAndStore(key: string, ...[item, emit, index]: Parameters<Each>): Promise<void> {
      const outputs: unknown[] = []
      const before = faults()
      await each(item, output => outputs.push(output), index)
      // A sub-script may have collected a failure and gone on. And a step that has stopped is not asked again.
      if (faults() === before && !outputs.some(output => typeof output === 'symbol'))
        kept.set(key, serialize(outputs))
      for (const output of outputs) emit(output)
    }

    return (item, emit, index) => {
      const key = once ? '' : keyOf(item)
      const known = kept.get(key)
      // The copy of the bytes keeps a Buffer among the outputs from sharing them with the cache.
      return known
        ? deserialize(Buffer.from(known)).forEach((output: unknown) => emit(output))
        : runAndStore(key, item, emit, index)
    }
  }
}

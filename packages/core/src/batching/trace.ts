import type { Batch } from './batch.js'

interface DebugLog {
  (message: string): void
  enabled: boolean
}

/** Describes batches to Node's `debuglog('batch')`, which core cannot import itself. Nothing while that is off. */
export function tracer(log: DebugLog): ((batch: Batch<unknown>) => void) | undefined {
  if (!log.enabled) return undefined
  return ({ index, items, bundled = 0, bytes, key, reason }) => {
    const size = bytes ? `, ${bytes} bytes` : ''
    const keyed = key === undefined ? '' : `, key ${String(key)}`
    log(`batch ${index}: ${items.length + bundled} items${size}${keyed}, closed by ${reason}`)
  }
}

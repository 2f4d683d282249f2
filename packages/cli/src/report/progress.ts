import { fstatSync } from 'node:fs'
import type { Stats } from '@batch/core'
import type { JobFlags } from '../flags/table.js'
import type { OriginStatus } from '../input/origin.js'
import { clock, counted, isLive, showStatus, withCommas } from '../process/say.js'

export interface Progress extends OriginStatus {
  stats: Stats
  /** See `tunedFlags`. */
  tuned: string | undefined
}

/** The settings that were left to `auto`, as the flags that would fix them where they are now. */
export function tunedFlags(flags: JobFlags, now: { size: number; concurrency: number }): string {
  const size = flags.size === 'auto' ? [`--size ${now.size}`] : []
  const concurrency = flags.concurrency === 'auto' ? [`-j ${now.concurrency}`] : []
  return [...size, ...concurrency].join(' ')
}

const BAR = 16

/** The closing summary of `--stats`. */
export function summarize({ stats, tuned, waiting }: Progress, seconds: number): string {
  const { received, delivered, failed, batches, retries } = stats
  return (
    `${counted(received, 'line', 'lines')} in ${counted(batches, 'batch', 'batches')}: ${withCommas(delivered)} delivered, ` +
    `${withCommas(failed)} failed, ${counted(retries, 'retry', 'retries')}, ${seconds.toFixed(2)}s, ${withCommas(delivered / seconds)} lines/s` +
    (waiting === undefined ? '' : `, ${withCommas(waiting)} waiting`) +
    (tuned ? `, tuned to ${tuned}` : '')
  )
}

function describe({ stats, share, tuned, waiting }: Progress, seconds: number): string {
  const done = stats.delivered + stats.failed
  const parts = [
    counted(done, 'line', 'lines'),
    // A terminal's line has no room for both.
    tuned || counted(stats.batches, 'batch', 'batches'),
    `${withCommas(done / seconds)}/s`,
    `${withCommas(stats.failed)} failed`,
  ]
  if (waiting !== undefined) parts.push(`${withCommas(waiting)} waiting`)
  if (share) {
    const { now, before } = share
    parts.push(`[${'#'.repeat(now * BAR).padEnd(BAR, '-')}] ${Math.floor(now * 100)}%`)
    if (now > before && now < 1) parts.push(`${clock((seconds * (1 - now)) / (now - before))} left`)
  }
  const text = parts.join('  ')
  if (!isLive()) return text
  // A line that wraps cannot be drawn over.
  const fitted = text.slice(0, (process.stderr.columns || 80) - 1)
  return stats.failed && !process.env.NO_COLOR ? fitted.replace(/[\d,]+ failed/, '\x1b[31m$&\x1b[0m') : fitted
}

/** Whether progress could land in the midst of what the command prints. */
export function mixesWithOutput(): boolean {
  const [out, error] = [fstatSync(1), fstatSync(2)]
  return isLive() || (out.dev === error.dev && out.ino === error.ino)
}

/** Shows the progress until the returned function is called, and then leaves the last one. */
export function showProgress(look: () => Progress): () => void {
  const began = performance.now()
  const text = (): string => describe(look(), (performance.now() - began) / 1000)
  const timer = setInterval(() => showStatus(text()), isLive() ? 100 : 5000)
  return () => {
    clearInterval(timer)
    showStatus(text(), true)
  }
}

// The process in which one code contender runs once.
import { existsSync, readFileSync } from 'node:fs'
import type { Sample } from './sample.js'
import { type Code, loadSuite } from './suite.js'

function peakBytes(): number {
  // On Linux, maxRSS starts at the size of the parent, which may have built large fixtures. VmHWM does not.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : ''
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024
}

const [suiteName, name, context] = process.argv.slice(2) as [string, string, string]
const prepare = (await loadSuite(suiteName)).contenders[name] as Code
const run = await prepare(JSON.parse(context))

const start = performance.now()
const result = await run()
const seconds = (performance.now() - start) / 1000

const { lateness, cpu, ...rest } = Object(result)
const sample: Sample = {
  seconds,
  peakBytes: peakBytes(),
  lateness,
  cpu,
  result: (lateness ?? cpu) === undefined ? result : rest,
}
process.send?.(sample, () => process.exit())

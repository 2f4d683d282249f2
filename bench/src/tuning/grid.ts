import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { type Run, type Scenario, type Setting, simulate } from './simulate.js'

const SIZES = [10_000, 7000, 5000, 3000, 2000, 1500, 1000, 700, 500, 300, 200, 150, 100, 70, 50, 30]
const CONCURRENCIES = [32, 24, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2, 1]
/** Enough for any setting that is worth having to get past its refusals. */
const RETRIES = 12
const CACHE = new URL('../../results/tuning-grid/', import.meta.url)

export function runFixed(scenario: Scenario, setting: Setting): Promise<Run> {
  return simulate(scenario, { ...setting, retry: RETRIES })
}

/** The fixed setting that delivers every item soonest. It is kept on disk until the sink's code changes. */
export async function bestSetting(scenario: Scenario): Promise<Setting> {
  const { name, seed, items, sink } = scenario
  const code = ['grid', 'server'].map(file => readFileSync(new URL(`${file}.js`, import.meta.url)))
  const version = createHash('sha256').update(`${sink.create}${code}`).digest('hex').slice(0, 8)
  const file = new URL(`${name}-${seed}-${items}-${version}.json`, CACHE)
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'))
  const best = await search(scenario)
  mkdirSync(CACHE, { recursive: true })
  writeFileSync(file, JSON.stringify(best))
  return best
}

/**
 * A run ends as soon as it has taken longer than the best so far. Big batches, which are cheap to simulate, go first,
 * and the search ends once three sizes in a row have come nowhere near the best.
 */
async function search(scenario: Scenario): Promise<Setting> {
  let best: Setting | undefined
  let deadline: number | undefined
  let hopelessSizes = 0
  for (const size of SIZES) {
    if (best && ++hopelessSizes > 3) break
    for (const concurrency of CONCURRENCIES) {
      // One item stands for a whole batch, so a size that the sink finds too large is out.
      const settings = { size: 1, concurrency, retry: RETRIES }
      const { ms, moments } = await simulate(scenario, settings, { grain: size, deadline, isStrict: true })
      if (ms < Infinity) [best, deadline] = [{ size, concurrency }, ms]
      if ((moments.at(-1)?.delivered ?? 0) > 0.9 * scenario.items) hopelessSizes = 0
    }
  }
  if (!best) throw new Error(`No fixed setting delivers every item to ${scenario.name}`)
  return best
}

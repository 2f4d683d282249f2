// Usage: npm run bench [-- SUITE... --rounds N --scale FACTOR]
import { mkdirSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { runRounds } from './rounds.js'
import { loadSuite, suiteNames } from './suite.js'
import { summarize } from './summary.js'
import { formatSummary } from './table.js'

// With this set, every Node that a suite starts first reads the certificates, which hides the contenders' own start-up.
delete process.env.NODE_EXTRA_CA_CERTS

const machine = { node: process.version, cpu: cpus()[0]?.model, cores: availableParallelism() }
const results = new URL('../results/', import.meta.url)

async function compare(name: string, options: { rounds?: number; scale?: number }): Promise<void> {
  const suite = await loadSuite(name)
  const { title, work } = suite
  const rounds = Math.ceil(options.rounds ?? suite.rounds ?? 5)
  const count = Math.ceil(work.count * (options.scale ?? 1))
  console.log(`${name}: ${title}`)
  console.log(`${count.toLocaleString('en')} ${work.unit}; rounds: ${rounds}; median (lowest to highest)\n`)

  const samples = await runRounds(name, suite, count, rounds)
  const summary = summarize(samples, suite.targets, count)
  console.log(formatSummary(summary, work.unit))

  const record = { title, date: new Date(), machine, count, unit: work.unit, rounds, ...summary }
  mkdirSync(results, { recursive: true })
  writeFileSync(new URL(`${name}.json`, results), `${JSON.stringify(record, null, 2)}\n`)
}

function positive(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  const value = Number(text)
  if (value > 0 && Number.isFinite(value)) return value
  throw new Error(`${flag} takes a number above 0, got "${text}"`)
}

function report(place: string, error: unknown): void {
  console.error(`${place}: ${error instanceof Error ? error.message : error}`)
  process.exitCode = 1
}

try {
  const { values, positionals } = parseArgs({
    // pnpm passes on the `--` that npm takes away.
    args: process.argv.slice(2).filter(arg => arg !== '--'),
    options: { rounds: { type: 'string' }, scale: { type: 'string' } },
    allowPositionals: true,
  })
  const options = { rounds: positive('--rounds', values.rounds), scale: positive('--scale', values.scale) }
  console.log(`Node ${machine.node}, ${machine.cpu}, ${machine.cores} cores\n`)
  for (const name of positionals.length > 0 ? positionals : suiteNames()) {
    await compare(name, options).catch(error => report(name, error))
  }
} catch (error) {
  report('bench', error)
}

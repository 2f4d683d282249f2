// Compares `size: 'auto'` and `concurrency: 'auto'` with the best fixed setting, on simulated sinks in virtual time.
import { parseArgs } from 'node:util'
import { firstSinks } from './first-sinks.js'
import { publishPlot, publishTable } from './publish.js'
import { conclude, HEADINGS, type Score, score, summarize } from './score.js'
import { secondSinks } from './second-sinks.js'
import type { Scenario } from './simulate.js'
import { thirdSinks } from './third-sinks.js'
import { formatTrace } from './trace.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '5' },
    items: { type: 'string', default: '1000000' },
    report: { type: 'boolean' },
    trace: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
  },
})
if (values.report && (positionals.length || values.trace))
  throw new Error('--report runs every sink, so it takes neither names nor --trace')
const sinks = { ...firstSinks, ...secondSinks, ...thirdSinks }
const names = positionals.length ? positionals : Object.keys(sinks)

function wholeNumber(flag: 'seeds' | 'items' | 'seed'): number {
  const value = Number(values[flag])
  if (Number.isInteger(value) && value > 0) return value
  throw new Error(`--${flag} must be a whole number above 0, not ${values[flag]}`)
}

function scenario(name: string, seed: number): Scenario {
  const sink = sinks[name]
  if (!sink) throw new Error(`There is no sink ${name}. Choose from: ${Object.keys(sinks).join(', ')}`)
  return { name, sink, seed, items: wholeNumber('items') }
}

function printRow(name: string, cells: string[]): void {
  console.log(name.padEnd(14) + cells.map(cell => cell.padStart(12)).join(''))
}

async function compare(): Promise<void> {
  const results = new Map<string, Score[]>()
  printRow('Sink', HEADINGS)
  for (const name of names) {
    const scores: Score[] = []
    for (let seed = 1; seed <= wholeNumber('seeds'); seed++) scores.push(await score(scenario(name, seed)))
    results.set(name, scores)
    printRow(name, summarize(scores))
  }
  console.log(`\n${conclude([...results.values()])}`)
  if (values.report) {
    publishTable(results, wholeNumber('items'), wholeNumber('seeds'))
    await publishPlot(scenario('limit-falls', 1))
  }
  if ([...results.values()].flat().some(({ auto }) => auto.failed)) process.exitCode = 1
}

if (values.trace)
  for (const name of names) console.log(formatTrace(await score(scenario(name, wholeNumber('seed')))))
else await compare()

// Puts the last results of every suite into docs/performance.md, bench/README.md and the README, and draws the chart.
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { drawChart } from './chart.js'
import { HEADLINES, type Headline, JOBS, type Section, sectionOf } from './contents.js'
import { suiteNames } from './suite.js'
import type { Outcome, Summary } from './summary.js'
import { describeOutcome, format, speedOf } from './table.js'

interface Result extends Summary {
  name: string
  title: string
  machine: { node: string; cpu: string; cores: number }
  count: number
  unit: string
  rounds: number
}

const at = (path: string): URL => new URL(`../../${path}`, import.meta.url)

const twoDigits = (value: number): number => Number(value.toPrecision(2))

function readResults(): Result[] {
  const fileOf = (name: string): URL => at(`bench/results/${name}.json`)
  const names = [...new Set([...JOBS, ...suiteNames()])]
  const missing = names.filter(name => !existsSync(fileOf(name)))
  if (missing.length > 0) throw new Error(`Results are missing. Run: npm run bench -- ${missing.join(' ')}`)
  return names.map(name => ({ name, ...JSON.parse(readFileSync(fileOf(name), 'utf8')) }))
}

/** What our contender reached by itself, with no peer beside it. */
function ownFigure({ contenders }: Result, { of, to, measure }: Outcome, unit = ''): string {
  const own = contenders.find(({ name }) => name === of)
  if (!own || !to) return ''
  if (measure === 'memory') return `${Math.round((own.peakBytes?.median ?? 0) / 2 ** 20)} MiB`
  return `${format(own.rate.median)}${unit}/s`
}

/** Every speed is a multiple of the peer's, whether its suite compares rates or times. */
function figureOf(outcome: Outcome, rounds: number): string {
  const { of, to, measure = 'rate', ratio } = outcome
  if (!to) return `**${describeOutcome(outcome)[2]}**`
  const { median, min, max } = measure === 'memory' ? ratio : speedOf(outcome)
  const spread = rounds > 1 ? ` (${twoDigits(min)}–${twoDigits(max)})` : ''
  const peer = measure === 'memory' ? `the memory of ${to}` : to
  return `${of} **${twoDigits(median)}×** ${peer}${spread}`
}

function rowOf(result: Result): string {
  const { name, title, count, unit, rounds, targets } = result
  const figures = targets.map(outcome => {
    const peak = outcome.measure === 'memory' ? `, ${ownFigure(result, outcome)}` : ''
    return figureOf(outcome, rounds) + peak
  })
  const amount = count > 1 ? `${format(count)} ${unit}, ` : ''
  const times = rounds > 1 ? `${rounds} rounds` : 'one round'
  return `| \`${name}\`: ${title}; ${amount}${times} | ${figures.join('<br>')} |`
}

function missedTargets({ name, targets }: Result): string[] {
  return targets.flatMap(outcome => {
    const [pair, measure, median, , verdict] = describeOutcome(outcome)
    return outcome.met === false
      ? `| \`${name}\` | ${pair} | ${measure} ${median} | ${verdict?.replace('MISSED: ', '')} |`
      : []
  })
}

function headlineRow({ task, suite, of, peer }: Headline, results: Result[]): string {
  const result = results.find(({ name }) => name === suite)
  const outcome = result?.targets.find(target => target.of === of)
  if (!result || !outcome) throw new Error(`The results of ${suite} have no comparison of "${of}"`)
  const speed = twoDigits(speedOf(outcome).median)
  return `| ${task} | ${ownFigure(result, outcome, ` ${result.unit}`)} | ${speed}× ${peer} |`
}

function describeMachines(results: Result[]): string {
  const machines = results.map(
    ({ machine }) => `Node ${machine.node} on ${machine.cores} cores of an ${machine.cpu}`,
  )
  return `Measured with ${[...new Set(machines)].join(', and with ')}.`
}

/** Replaces what stands between `<!-- marker -->` and `<!-- end of marker -->`. */
function fill(path: string, marker: string, lines: string[]): void {
  const text = readFileSync(at(path), 'utf8')
  const place = new RegExp(`(?<=<!-- ${marker} -->\n).*(?=<!-- end of ${marker} -->)`, 's')
  if (!place.test(text)) throw new Error(`${path} has no markers for "${marker}"`)
  writeFileSync(
    at(path),
    text.replace(place, () => `${lines.join('\n')}\n`),
  )
}

const results = readResults()
const inSection = (section: Section): Result[] =>
  results.filter(({ name, targets }) => sectionOf(name, targets) === section)

function writeSection(path: string, section: Section): void {
  const measure = section === 'memory' ? 'Peak' : 'Speed'
  fill(path, section, [`| Work | ${measure} |`, '|---|---|', ...inSection(section).map(rowOf)])
}

fill('docs/performance.md', 'machine', [describeMachines(results)])
writeSection('docs/performance.md', 'jobs')
writeSection('docs/performance.md', 'loops')
writeSection('bench/README.md', 'variants')
writeSection('bench/README.md', 'memory')
fill('bench/README.md', 'missed', [
  '| Suite | Comparison | Measured | Target |',
  '|---|---|---|---|',
  ...results.flatMap(missedTargets),
])
const jobs = inSection('jobs').flatMap(({ name, targets }) =>
  targets.map((each): [string, Outcome] => [name, each]),
)
writeFileSync(at('docs/performance.svg'), drawChart(jobs))
fill('README.md', 'headlines', [
  "| Task | Speed | As a multiple of another tool's |",
  '|---|---|---|',
  ...HEADLINES.map(headline => headlineRow(headline, results)),
  `\n${describeMachines(results)}`,
])

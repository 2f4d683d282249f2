// Puts the last results of every suite into docs/performance.md and the README, and draws the charts.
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

function rowsOf(result: Result): string[] {
  const { name, title, count, unit, rounds, targets } = result
  const suite = `\`${name}\`: ${title}. ${format(count)} ${unit}, ${rounds} ${rounds > 1 ? 'rounds' : 'round'}`
  return targets.map((outcome, index) => {
    const [pair, measure, median, range, verdict] = describeOutcome(outcome)
    const own = targets[index - 1]?.of === outcome.of ? '' : ownFigure(result, outcome)
    return `| ${index ? '' : suite} | ${pair} | ${own} | ${measure} **${median}** ${rounds > 1 ? range : ''} | ${verdict} |`
  })
}

function headlineRow({ task, suite, of, peer }: Headline, results: Result[]): string {
  const result = results.find(({ name }) => name === suite)
  const outcome = result?.targets.find(target => target.of === of)
  if (!result || !outcome) throw new Error(`The results of ${suite} have no comparison of "${of}"`)
  const speed = Number(speedOf(outcome).median.toPrecision(2))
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

function writeSection(section: Section, all: Result[], chart?: string): void {
  const results = all.filter(({ name, targets }) => sectionOf(name, targets) === section)
  const outcomes = results.flatMap(({ name, targets }) =>
    targets.map((each): [string, Outcome] => [name, each]),
  )
  // The loops have too many comparisons for one picture, so theirs shows only those with a target.
  const drawn = outcomes.filter(([, { met }]) => section === 'jobs' || met !== undefined)
  if (chart) writeFileSync(at(`docs/${chart}`), drawChart(drawn))
  fill('docs/performance.md', section, [
    ...(chart ? [`![The speed of the ${section} as a multiple of each peer's](${chart})\n`] : []),
    '| Suite | Comparison | Ours | Median (spread) | Target |',
    '|---|---|---|---|---|',
    ...results.flatMap(rowsOf),
  ])
}

const results = readResults()
fill('docs/performance.md', 'machine', [describeMachines(results)])
writeSection('jobs', results, 'performance.svg')
writeSection('loops', results, 'loops.svg')
writeSection('memory', results)
fill('README.md', 'headlines', [
  "| Task | Speed | As a multiple of another tool's |",
  '|---|---|---|',
  ...HEADLINES.map(headline => headlineRow(headline, results)),
  `\n${describeMachines(results)}`,
])

// Puts the last results of every suite into docs/performance.md, and draws its chart.
import { readFileSync, writeFileSync } from 'node:fs'
import { drawChart } from './chart.js'
import { suiteNames } from './suite.js'
import type { Outcome, Summary } from './summary.js'
import { describeOutcome, format } from './table.js'

interface Result extends Summary {
  title: string
  machine: { node: string; cpu: string; cores: number }
  count: number
  unit: string
  rounds: number
}

const at = (path: string): URL => new URL(`../../${path}`, import.meta.url)
const results = suiteNames().map((name): [string, Result] => [
  name,
  JSON.parse(readFileSync(at(`bench/results/${name}.json`), 'utf8')),
])

function rowsOf([name, { title, count, unit, rounds, contenders, targets }]: [string, Result]): string[] {
  return targets.map((outcome, index) => {
    const [pair, measure, median, range, verdict] = describeOutcome(outcome)
    const { rate, peakBytes } = contenders.find(
      ({ name }) => name === outcome.of,
    ) as Summary['contenders'][number]
    const own =
      { memory: `${Math.round((peakBytes?.median ?? 0) / 2 ** 20)} MiB`, lateness: '' }[measure as string] ??
      `${format(rate.median)}/s`
    const suite = index
      ? ''
      : `\`${name}\`: ${title}. ${format(count)} ${unit}, ${rounds} ${rounds > 1 ? 'rounds' : 'round'}`
    const isNew = targets[index - 1]?.of !== outcome.of
    return `| ${suite} | ${pair} | ${isNew ? own : ''} | ${measure} **${median}** ${rounds > 1 ? range : ''} | ${verdict} |`
  })
}

const machines = new Set(
  results.map(([, { machine }]) => `Node ${machine.node} on ${machine.cores} cores of an ${machine.cpu}`),
)
const figures = [
  `Measured with ${[...machines].join(', and with ')}.\n`,
  '| Suite | Comparison | Ours | Median (spread) | Target |',
  '|---|---|---|---|---|',
  ...results.flatMap(rowsOf),
].join('\n')

const page = at('docs/performance.md')
writeFileSync(
  page,
  readFileSync(page, 'utf8').replace(/(?<=<!-- figures -->\n).*(?=<!-- end -->)/s, () => `${figures}\n`),
)
writeFileSync(
  at('docs/performance.svg'),
  drawChart(results.flatMap(([name, { targets }]) => targets.map((each): [string, Outcome] => [name, each]))),
)

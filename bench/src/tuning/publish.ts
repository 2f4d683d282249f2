import { readFileSync, writeFileSync } from 'node:fs'
import { format } from '../table.js'
import { firstSinks } from './first-sinks.js'
import { drawRun } from './plot.js'
import { conclude, HEADINGS, type Score, summarize } from './score.js'
import { secondSinks } from './second-sinks.js'
import { type Scenario, simulate } from './simulate.js'
import { thirdSinks } from './third-sinks.js'

const at = (path: string): URL => new URL(`../../../${path}`, import.meta.url)
const row = (cells: string[]): string => `| ${cells.join(' | ')} |`

/** Renews the marked table in bench/README.md. */
export function publishTable(results: Map<string, Score[]>, items: number, seeds: number): void {
  const rows = Object.entries({
    'First set': firstSinks,
    'Second set': secondSinks,
    'Third set': thirdSinks,
  }).flatMap(([set, sinks]) => [
    row([`**${set}**`, '', ...HEADINGS.map(() => '')]),
    ...Object.entries(sinks).map(([name, { about }]) =>
      row([`\`${name}\``, about, ...summarize(results.get(name) ?? [])]),
    ),
  ])
  const headings = ['Sink', 'What it does', ...HEADINGS]
  const table = [
    `With ${format(items)} items and ${seeds} seeds. ${conclude([...results.values()])}\n`,
    row(headings),
    `|${'---|'.repeat(headings.length)}`,
    ...rows,
  ].join('\n')
  const page = at('bench/README.md')
  const marked = /(?<=<!-- tuning -->\n).*(?=<!-- end of tuning -->)/s
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(marked, () => `${table}\n`),
  )
}

/** Renews docs/tuning.svg from a run whose sink changes midway. */
export async function publishPlot(scenario: Scenario): Promise<void> {
  const run = await simulate(scenario, { size: 'auto', concurrency: 'auto' })
  const title = `Size and concurrency on auto, over ${format(scenario.items)} items to a simulated server`
  writeFileSync(at('docs/tuning.svg'), drawRun(run, title, scenario.sink.about))
}

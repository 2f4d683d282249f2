import { join } from 'node:path'
import { EmbeddingServer, writeTexts } from '../embedding-work.js'
import type { Suite } from '../suite.js'

const SCRIPT = `
import { readFileSync, writeFileSync } from 'node:fs'
const lines = readFileSync(0, 'utf8').trimEnd().split('\\n')
for (let at = 0; at < lines.length; at += 100) {
  const records = lines.slice(at, at + 100).map(line => JSON.parse(line))
  const body = JSON.stringify({ model: 'small', input: records.map(({ text }) => text) })
  const { data } = await (await fetch(process.argv[1], { method: 'POST', body })).json()
  writeFileSync(1, records.map((input, n) => JSON.stringify({ input, result: data[n] }) + '\\n').join(''))
}`

const server = new EmbeddingServer()

export const suite: Suite = {
  title: 'texts through a local API that answers each with 1,536 numbers, 100 at a time',
  work: { count: 5000, unit: 'records' },
  rounds: 3,
  setUp({ dir, count }) {
    writeTexts(join(dir, 'texts'), count)
    return server.start()
  },
  tearDown: () => server.stop(),
  contenders: {
    'batch --results': { command: () => server.batch, stdin: 'texts' },
    'a bare script': {
      command: () => [process.execPath, '--input-type=module', '--eval', SCRIPT, server.url],
      stdin: 'texts',
    },
  },
  targets: [{ of: 'batch --results', to: 'a bare script', measure: 'time', atMost: 1.5 }],
}

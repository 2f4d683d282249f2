// The command's batches, held against a model that knows nothing of chunks, spans or buffers.
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sh, start, workspace } from './harness.js'

function cut(items, length) {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, at) =>
    items.slice(at * length, (at + 1) * length),
  )
}

function model({ lines, delimiter, headerLines, recordLines, size, bytes }) {
  const ended = lines.map(line => line + delimiter)
  const header = ended.slice(0, headerLines).join('')
  const fits = records => records.length <= size && Buffer.byteLength(header + records.join('')) <= bytes
  const [batches, failed] = [[], []]
  for (const group of cut(ended.slice(headerLines), recordLines)) {
    const record = group.join('')
    if (group.length < recordLines || !fits([record])) failed.push(record)
    else if (batches.length && fits([...batches.at(-1), record])) batches.at(-1).push(record)
    else batches.push([record])
  }
  return {
    code: failed.length ? 123 : 0,
    stdout: batches.map(records => `${header}${records.join('')}#`).join(''),
    failed: failed.length ? header + failed.join('') : '',
  }
}

async function run({ lines, delimiter, isEnded, headerLines, recordLines, size, bytes, chunk }) {
  const space = workspace()
  const flags = [
    '-d',
    delimiter.replace('\0', '\\0'),
    '--record-lines',
    recordLines,
    '--size',
    size,
    '--bytes',
    bytes,
  ]
  if (headerLines) flags.push('--header-lines', headerLines)
  const { child, result } = start([...flags.map(String), '--failed', 'bad', ...sh('cat; printf "#"')], space)
  const input = Buffer.from(lines.join(delimiter) + (isEnded || !lines.at(-1) ? delimiter : ''))
  // The file is made just before the first read. Chunks that are written earlier would come as one.
  await expect.poll(space.files, { timeout: 15_000, interval: 5 }).toContain('bad')
  for (let at = 0; at < input.length; at += chunk) {
    child.stdin.write(input.subarray(at, at + chunk))
    await sleep(1)
  }
  child.stdin.end()
  const { code, stdout } = await result
  return { code, stdout, failed: space.read('bad') }
}

test('batches and failed lines are those of the model, however the input is chunked', async () => {
  const line = fc.string({ unit: fc.constantFrom('a', 'é', ' ', '\r', '<', '"'), maxLength: 9 })
  const setup = fc.record({
    lines: fc.array(line, { minLength: 3, maxLength: 30, size: 'max' }),
    delimiter: fc.constantFrom('\n', '\0', '<=>'),
    isEnded: fc.boolean(),
    headerLines: fc.nat(2),
    recordLines: fc.integer({ min: 1, max: 3 }),
    size: fc.integer({ min: 1, max: 9 }),
    bytes: fc.integer({ min: 43, max: 90 }),
    chunk: fc.constantFrom(2, 7, 40, 1000),
  })
  const property = fc.asyncProperty(setup, async given => {
    expect(await run(given)).toEqual(model(given))
  })
  await fc.assert(property, { seed: 1, numRuns: 20, endOnFailure: true })
})

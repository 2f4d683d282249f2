import { readCsv } from '@batch/csv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { batch } from './harness.js'

const NAMES = ['Größe', 'Année', 'name', 'Preis €', 'Città']
const CELLS = [
  n => ['Zoë', 'voilà', 'Müller, J', 'a;b', 'say "é"', 'l’été', 'two\nlines', '\xa0', ''][n % 9],
  n => `£${n}`,
  n => `${n},50€`,
  n => `${n}`,
]
const TITLES = [[], [], ['Spending'], ['Übersicht März', ''], ['Café', 'Société\xa0Générale'], ['\xa0']]
const WINDOWS_1252 = { '€': '\x80', '’': '\x92' }
const ENCODERS = {
  'utf-8': text => Buffer.from(text),
  'utf-16le': text => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'windows-1252': text =>
    Buffer.from(
      text.replace(/[€’]/g, char => WINDOWS_1252[char]),
      'latin1',
    ),
}

const files = fc
  .record({
    columns: fc.array(fc.constantFrom(...CELLS), { minLength: 1, maxLength: NAMES.length }),
    seeds: fc.array(fc.nat(999), { minLength: 1, maxLength: 12 }),
    title: fc.constantFrom(...TITLES),
    delimiter: fc.constantFrom(...',;\t§¦'),
    quote: fc.constantFrom('"', '"', "'", 'þ', false),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom(...Object.keys(ENCODERS)),
    namesEncoding: fc.boolean(),
    namesColumns: fc.boolean(),
    declaresDelimiter: fc.boolean(),
  })
  .map(({ columns, seeds, title, delimiter, quote, newline, encoding, ...given }) => {
    const names = NAMES.slice(0, columns.length)
    const write = cell =>
      quote && [delimiter, quote, '\n', 'à'].some(char => cell.includes(char))
        ? quote + cell.replaceAll(quote, quote + quote) + quote
        : cell
    const rows = [names, ...seeds.map(seed => columns.map((cell, at) => cell(seed + at)))]
    const lines = [...title, ...rows.map(row => row.map(write).join(delimiter))]
    if (given.declaresDelimiter) lines.unshift(`sep=${delimiter}`)
    const options = {
      quote,
      ...(delimiter > '~' && !given.declaresDelimiter && { delimiter }),
      ...(given.namesEncoding && { encoding }),
      ...(given.namesColumns && { columns: names }),
    }
    return { bytes: ENCODERS[encoding](lines.join(newline) + newline), options }
  })

test('--csv --json gives the rows that readCsv gives, or both refuse', { timeout: 60_000 }, async () => {
  const property = fc.asyncProperty(files, async ({ bytes, options }) => {
    const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, `${value || 'none'}`])
    const { code, stdout } = await batch(['--csv', '--json', ...flags, '--', 'cat'], bytes)
    const rows = await readCsv(bytes, options)
      .toArray()
      .catch(() => 'refused')
    expect(code ? 'refused' : JSON.parse(stdout || '[]')).toEqual(rows)
  })
  await fc.assert(property, { seed: 31, numRuns: 40, endOnFailure: true })
})

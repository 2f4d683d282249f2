import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { checkListings, writeListings } from '../api/listings.js'

const RELEASED = `# @batch/sample

exports: Batcher, type Options, type Stats, batches

class Batcher<T> {
    constructor(options?: Options);
    add(item: T): Promise<void>;
    flush(): void;
}
interface Options extends Omit<Limits, 'key'> {
    size?: number | 'auto';
    rate?: Rates;
}
interface Stats {
    received: number;
}
function batches(source: string, size?: number): string[];
type Rates = string | string[];

# $ batch

Usage: batch [options]

Options:
  -n, --size <lines>            most lines in a batch; also -L,
                                --lines
  --csv                         cut at CSV records
`

/** Releases the sample, changes it, and renews the listing as `npm run api` does. */
function afterChange(from: string, to: string, isRelease = false): string[] {
  expect(RELEASED).toContain(from)
  const folder = mkdtempSync(join(tmpdir(), 'batch-api-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const changed = new Map([['sample.txt', RELEASED.replaceAll(from, to)]])
  writeListings(folder, new Map([['sample.txt', RELEASED]]), true)
  expect(checkListings(folder, changed)[0]).toContain('sample.txt differs')
  writeListings(folder, changed, isRelease)
  expect(readFileSync(join(folder, 'sample.txt'), 'utf8')).toBe(changed.get('sample.txt'))
  return checkListings(folder, changed)
}

test.each([
  ['an entry point is removed', '@batch/sample', '@batch/other', '@batch/sample is gone'],
  ['an export is removed', ', batches', '', 'batches is gone'],
  ['a class is exported only as a type', ': Batcher', ': type Batcher', 'Batcher is gone'],
  ['a method is removed', 'flush(): void;', '', 'flush(): void'],
  ['an option is renamed', 'rate?', 'speed?', 'rate?: Rates'],
  ['an option takes less', "number | 'auto'", 'number', "size?: number | 'auto'"],
  ['a type that is not exported takes less', 'string | string[]', 'string', 'rate?: Rates'],
  ['an option becomes required', 'rate?', 'rate', 'rate?: Rates'],
  ['a required option is added', 'rate?', 'url: string; rate?', 'now requires: url'],
  ['an inherited option is left out', "'key'", "'key' | 'bytes'", 'Omit<Limits'],
  ['a result may be missing', 'received:', 'received?:', 'received: number'],
  ['a result has another type', 'Promise<void>', 'void', 'add(item: T)'],
  ['a required parameter is added', 'item: T', 'item: T, key: string', 'add(item: T)'],
  ['a parameter becomes required', 'string, size?', 'string, size', 'function batches'],
  ['a flag is removed', '--csv', '--tsv', 'batch --csv is gone'],
  ['a flag needs a value', '--csv ', '--csv <kind>', 'batch --csv is gone'],
  ['an alias of a flag is removed', '--lines', '', 'batch --lines <value> is gone'],
])('renewing the listing does not hide that %s', (_, from, to, message) => {
  expect(afterChange(from, to)).toEqual([expect.stringContaining(message)])
})

test.each([
  ['an export', ', batches', ', batches, more'],
  ['an optional option', 'rate?', 'bytes?: number; rate?'],
  ['a method', 'flush()', 'pause(): void; flush()'],
  ['a field of a result', 'received:', 'failed: number; received:'],
  ['a wider type', "number | 'auto'", "'max' | number | 'auto'"],
  ['a wider parameter', 'source: string', 'source: string | URL'],
  ['an optional parameter', 'item: T', 'item: T, key?: string'],
  ['another name for a type that is not exported', 'Rates', 'RateList'],
  ['a flag', '  --csv', '  --tsv     cut at tabs\n  --csv'],
  ['other words in the help', 'cut at', 'split at'],
])('%s is no break', (_, from, to) => {
  expect(afterChange(from, to)).toEqual([])
})

test('a release becomes what later listings are compared with', () => {
  expect(afterChange('flush(): void;', '', true)).toEqual([])
})

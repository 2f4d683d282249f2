import { warnOfAliases, warnOfTypos } from '@batch/core/internal'

const ALIASES = {
  size: ['batchSize', 'maxBatchSize', 'chunkSize'],
  header: ['headers', 'hasHeader'],
  delimiter: ['separator', 'sep'],
  quote: ['quoteChar'],
  encoding: ['charset'],
  skipRows: ['skipLines'],
  maxRecordBytes: ['maxRowBytes', 'max_record_size'],
  ragged: ['relax_column_count', 'relaxColumnCount'],
  comment: ['comments', 'commentChar'],
}

const NAMES = [
  ...Object.keys(ALIASES),
  'columns',
  'nullOnEmpty',
  'backslashEscapes',
  'keepBlankRows',
  'onLayout',
]

/** Warns of keys that were plainly meant as options about a file's layout. */
export function warnOfMisnamed(options: object): void {
  warnOfAliases(options, ALIASES)
  warnOfTypos(options, NAMES)
}

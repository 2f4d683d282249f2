import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { finished } from 'node:stream/promises'
import { type Shape, writeCsvFile } from './csv-files.js'
import type { Code, Suite } from './suite.js'

type Row = Record<string, string>
type Read = (path: string, onRow: (row: Row) => void) => Promise<unknown>

function reading(load: () => Promise<Read>): Code {
  return async ({ dir }) => {
    const read = await load()
    return async () => {
      let [rows, length] = [0, 0]
      await read(join(dir, 'data.csv'), row => {
        rows++
        length += (row.id as string).length + (row.city as string).length + (row.note as string).length
      })
      return { rows, length }
    }
  }
}

/** csv-batch misreads a character or a `""` that is cut between two chunks. */
async function* wholeLines(path: string): AsyncGenerator<string> {
  let rest = ''
  for await (const text of createReadStream(path, 'utf8')) {
    const cut = text.lastIndexOf('\n') + 1
    yield rest + text.slice(0, cut)
    rest = text.slice(cut)
  }
}

async function loadUdsv(): Promise<Read> {
  const { inferSchema, initParser } = await import('udsv')
  return async (path, onRow) => {
    let parser: ReturnType<typeof initParser> | undefined
    for await (const text of createReadStream(path, 'utf8')) {
      parser ??= initParser(inferSchema(text))
      parser.chunk<Row>(text, parser.stringObjs, onRow)
    }
    parser?.end()
  }
}

export function csvSuite(shape: Shape): Suite {
  return {
    title: `a ${shape} CSV file of six columns, streamed as objects`,
    work: { count: 550_000, unit: 'rows' },
    setUp: ({ dir, count }) => writeCsvFile(join(dir, 'data.csv'), count, shape),
    contenders: {
      readCsv: reading(async () => {
        const { readCsv } = await import('@batch/csv')
        return async (path, onRow) => {
          for await (const rows of readCsv(path)) for (const row of rows) onRow(row)
        }
      }),
      uDSV: reading(loadUdsv),
      // The same work as ours: rows that are kept until their batch is full cost more to collect as garbage.
      'uDSV in batches': reading(async () => {
        const read = await loadUdsv()
        return async (path, onRow) => {
          const rows: Row[] = []
          await read(path, row => rows.push(row) < 10_000 || rows.splice(0).forEach(onRow))
          rows.forEach(onRow)
        }
      }),
      'Papa Parse': reading(async () => {
        const { default: Papa } = await import('papaparse')
        return (path, onRow) =>
          new Promise((complete, error) => {
            const chunk = ({ data }: { data: Row[] }): void => data.forEach(onRow)
            Papa.parse(createReadStream(path, 'utf8'), {
              header: true,
              skipEmptyLines: true,
              chunk,
              complete,
              error,
            })
          })
      }),
      'csv-parse': reading(async () => {
        const { parse } = await import('csv-parse')
        return (path, onRow) =>
          finished(
            createReadStream(path)
              .pipe(parse({ columns: true }))
              .on('data', onRow),
          )
      }),
      'csv-batch': reading(async () => {
        const { default: csvBatch } = await import('csv-batch')
        return (path, onRow) =>
          csvBatch(Readable.from(wholeLines(path)), {
            batch: true,
            batchExecution: (rows: Row[]) => rows.forEach(onRow),
          })
      }),
    },
    targets: [
      { of: 'readCsv', to: 'uDSV', atLeast: 1 },
      { of: 'readCsv', to: 'uDSV in batches', atLeast: 1 },
      ...['Papa Parse', 'csv-parse', 'csv-batch'].map(to => ({ of: 'readCsv', to })),
    ],
  }
}

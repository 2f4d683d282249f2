import { readFileSync, writeFileSync } from 'node:fs'
import { appendLines } from './append-lines.js'

export type Shape = 'plain' | 'quoted' | 'non-ASCII'

export const COLUMNS: string[] = ['id', 'name', 'city', 'amount', 'day', 'note']

const WORDS = {
  ascii: ['Miller', 'Oslo', 'delivered', 'Nguyen', 'Lima', 'back order', 'Okafor'],
  other: ['Müller', 'Kraków', '配達済み', 'Nguyễn', 'São Paulo', 'задержка', 'Ọkàfọ̀'],
}

function record(id: number, shape: Shape): string {
  const word = (step: number): string =>
    WORDS[shape === 'non-ASCII' ? 'other' : 'ascii'][(id * step) % 7] as string
  const note =
    shape === 'quoted'
      ? `${word(3)}, ${id % 4 ? word(4) : `""${word(4)}""`}${id % 10 ? '' : '\nmore'}`
      : `${word(3)} ${word(4)}`
  const fields = [id, word(1), word(2), (id % 99_991) / 100, `2024-0${1 + (id % 9)}-1${id % 10}`, note]
  return shape === 'quoted' ? `"${fields.join('","')}"\n` : `${fields}\n`
}

/** About 55 bytes a row in the plain shape. */
export function writeCsvFile(path: string, rows: number, shape: Shape): void {
  writeFileSync(path, `${COLUMNS}\n`)
  appendLines(path, rows, id => record(id, shape))
}

/** Copies a plain file, with a bad row in each stretch. They are extra, so that every contender stores the same, and their places vary. */
export function addBadRows(clean: string, copy: string, stretch: number): void {
  const lines = readFileSync(clean, 'utf8').split('\n')
  for (let from = 0; from + stretch < lines.length; from += stretch)
    lines[from + (((from * 0.618_034) % stretch) | 0)] += '\n0,Miller,Oslo,a lot,2024-01-10,bad'
  writeFileSync(copy, lines.join('\n'))
}

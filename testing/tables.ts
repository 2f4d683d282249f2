import fc from 'fast-check'

const WORDS = ['Ada', 'Leeds', 'green tea', 'Bo', 'late', 'York', 'Smith, J', 'a;b', 'say "hi"', 'x|y']
const NAMES = ['Kunde', 'Ort', 'Net sum', 'Remark', 'Stock', 'Owner', 'Code']
const CELLS = {
  word: n => WORDS[n % WORDS.length],
  whole: n => `${n}`,
  decimal: n => `${n},50`,
  date: n => `2024-03-${10 + (n % 19)}`,
  address: n => `p${n}@x.org`,
  sparse: n => (n % 4 ? '' : WORDS[n % 6]),
}
const TITLES = [
  [],
  [['Report']],
  [['Sales in March'], []],
  [['Stock list'], ['Made on Monday']],
  Array.from({ length: 12 }, (_, at) => [`This is note ${at}`]),
]

/** Tables as people make them: `{ title, names, rows }`, where every cell is text. */
export const tables = fc
  .record({
    kinds: fc.array(fc.constantFrom(...Object.keys(CELLS)), { minLength: 1, maxLength: NAMES.length }),
    seeds: fc.array(fc.array(fc.nat(999), { minLength: 7, maxLength: 7 }), { minLength: 2, maxLength: 15 }),
    title: fc.oneof(fc.constant([]), fc.constantFrom(...TITLES)),
    total: fc.boolean(),
  })
  .map(({ kinds, seeds, title, total }) => {
    const rows = seeds.map(row =>
      kinds.map((kind, at) => CELLS[at || kind !== 'sparse' ? kind : 'word'](row[at])),
    )
    if (total) rows.push(kinds.map((kind, at) => (at ? (kind === 'whole' ? '1000' : '') : 'Total')))
    // Nothing tells a title from the header of a single column, nor of one beside columns that are mostly empty.
    const canShowTitle = kinds.slice(1).some(kind => kind !== 'sparse')
    return { title: canShowTitle ? title : [], names: NAMES.slice(0, kinds.length), rows }
  })

export const objectsOf = ({ names, rows }, empty) =>
  rows.map(row => Object.fromEntries(names.map((name, at) => [name, row[at] || empty])))

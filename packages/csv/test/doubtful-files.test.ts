import { readCsv } from '@batch/csv'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.restoreAllMocks())

/** The rows that came out, the warnings, and the error if there was one. */
async function read(text, options = {}) {
  const [rows, warnings] = [[], []]
  vi.spyOn(process, 'emitWarning').mockImplementation(message => void warnings.push(message))
  const error = await readCsv([text], { ...options, map: row => void rows.push(row) })
    .count()
    .then(
      () => undefined,
      error => error,
    )
  return { rows, warnings, error }
}

const SECOND_TABLE = 'item,kind,count,sum\nall,x,2,30\n'

test.each([
  `name,n,,\nAda,1,,\nPer,2,,\n,,,\n${SECOND_TABLE}`,
  `name,town,,\nAda,Oslo,,\n,,,\n${SECOND_TABLE}`,
  `name,n\nAda,1\nPer,2\n\n${SECOND_TABLE}`,
  `name\nAda\nZoë\n\n${SECOND_TABLE}`,
  'Supplier;Acme\nFrom;03/01/2031\nTo;03/28/2031\n\nBooked;Settled;Ref\n03/19/2031;03/22/2031;771\n',
])('rows of data above a header are refused before any row: %j', async text => {
  const { rows, error } = await read(text)
  expect([rows, error?.option]).toEqual([[], 'skipRows'])
})

test('labelled notes are still a title', async () => {
  const { rows } = await read(`Report,,,\nFrom:,2031-03-01,,\nTo:,2031-03-28,,\n,,,\n${SECOND_TABLE}`)
  expect(rows).toEqual([{ item: 'all', kind: 'x', count: '2', sum: '30' }])
})

test.each([
  ['399.19,74.37\n400.16,74.51\n401.12,74.60\n', {}],
  ['5.1,NA,setosa\n4.9,3.0,setosa\n', {}],
  ['Ada,ada@x.org\nPer,per@x.org\n', {}],
  ['2020,Oslo\n2021,Rome\n', {}],
  ['x,s,n\nx,y,w\n', {}],
  ['1\n2\n3\n', {}],
  ['Notes\n1,2\n3,4\n', { skipRows: 1, delimiter: ',' }],
  ['#FILE:,a\n##temp,load\n21.5,53\n21.6,54\n', { comment: '#' }],
])(
  'a header that looks like a row gets a warning, which the header option ends: %j',
  async (text, options) => {
    expect((await read(text, options)).warnings).toEqual([
      expect.stringMatching(/is taken for the header, but looks like a row; see the header option/),
    ])
    for (const header of [true, false])
      expect((await read(text, { ...options, header })).warnings).toEqual([])
  },
)

test.each(['country,1990,1991\nNorway,5,6\n', 'id,1,2\n7,3,4\n', 'name,town\nAda,Oslo\n', 'a,b\n'])(
  'an ordinary header gets no warning: %j',
  async text => expect((await read(text)).warnings).toEqual([]),
)

test.each([
  ['sku,town', 'repeats the header, and is read as a row'],
  ['\ufeff"sku","town"', 'repeats the header, and is read as a row'],
  ['town,sku', 'repeats the header in another order'],
])('the header %j among the rows gets one warning', async (header, reason) => {
  const { rows, warnings } = await read(`sku,town\nA1,Oslo\n${header}\nB2,Rome\n${header}\n`)
  expect([rows.length, warnings]).toEqual([4, [expect.stringContaining(`line 3 ${reason}`)]])
})

test.each([{}, { backslashEscapes: true }])(
  'a byte-order mark before a record is dropped: %j',
  async options => {
    const { rows } = await read('a,b\nx,1\n\ufeff"y,z",2\n\ufeff\n"\ufeffw",3\n\ufeff', options)
    expect(rows.map(row => row.a)).toEqual(['x', 'y,z', '\ufeffw'])
  },
)

test.each([
  [
    'id\tword\n1\t"Bee" movie\n',
    /closing quote.*quote: false/,
    { quote: false },
    { id: '1', word: '"Bee" movie' },
  ],
  [
    '"x","y"\n"r1",1,2\n',
    /R writes row names.*columns.*header: true/,
    { columns: ['row', 'x', 'y'], header: true },
    { row: 'r1', x: '1', y: '2' },
  ],
  ['"x" "y"\n1 2\n', /see the delimiter option/, { delimiter: ' ' }, { x: '1', y: '2' }],
  [
    '#FILE:,a\n#UNIT:,mm\n\n##temp,load,n\n21.5,53,1\n',
    /title above line 4; see the skipRows option/,
    { skipRows: 3 },
    { '##temp': '21.5', load: '53', n: '1' },
  ],
])('%j is refused with options that read it', async (text, message, options, row) => {
  const { error } = await read(text)
  expect([error.message, error.option]).toEqual([expect.stringMatching(message), Object.keys(options)[0]])
  expect(await read(text, options)).toEqual({ rows: [row], warnings: [], error: undefined })
})

test('comment is not advised where it would skip the header', async () => {
  expect((await read('#name,town\nAda,Oslo\n# end\n')).error.option).not.toBe('comment')
})

test('a row that is skipped as a comment gets a warning', async () => {
  const text = 'rank,name\n1,Ada\n#2,Per\n# the end\n'
  expect((await read(text, { comment: '#' })).warnings).toEqual([
    expect.stringContaining('line 3 is skipped as a comment'),
  ])
  expect(await read(text, { comment: '# ' })).toMatchObject({ rows: { length: 2 }, warnings: [] })
})

import { once } from 'node:events'
import { PassThrough, Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { toCsv } from '@batch/csv'
import { expect, test } from 'vitest'

const write = (rows, options) => text(toCsv(rows, options))

test.each([
  [[{ a: 1, b: 'x,"y"' }, { b: '' }], {}, 'a,b\n1,"x,""y"""\n,""\n'],
  [
    [
      [1, null],
      [null, null],
    ],
    {},
    '1,\n"",\n',
  ],
  [[[1, 2]], { columns: ['a', 'b'], delimiter: ';', newline: '\r\n' }, 'a;b\r\n1;2\r\n'],
  [[{ a: 1, b: 2 }], { columns: { B: 'b', sum: row => row.a + row.b } }, 'B,sum\n2,3\n'],
  [[{ a: 1 }], { columns: ['a', 'constructor'], header: false }, '1,\n'],
  [[{ a: true }], { mapCell: (value, column) => `${column}:${value}` }, 'a\na:true\n'],
  [[[{ a: 1 }], [{ a: 2 }]], { flatten: true }, 'a\n1\n2\n'],
  [[], { columns: ['a'] }, 'a\n'],
  [[[new Date(0), { x: [1] }, Buffer.from('hi')]], {}, '1970-01-01T00:00:00.000Z,"{""x"":[1]}",aGk=\n'],
])('%j with %j', async (rows, options, csv) => {
  expect(await write(rows, options)).toBe(csv)
})

test('a BOM comes first', async () => {
  for await (const chunk of toCsv([{ a: 1 }], { bom: true })) expect(chunk).toBe('\ufeffa\n1\n')
  expect.assertions(1)
})

test('formulas are neutralised, in names too, and numbers are not', async () => {
  const rows = [
    { '=a': '=1+1', b: '@x', c: '-2+3', d: ' +A1', e: '\tx', f: '-5', g: '+1.5e3', h: -5n, i: 'a;=1' },
  ]
  expect(await write(rows)).toBe(`'=a,b,c,d,e,f,g,h,i\n'=1+1,'@x,'-2+3,' +A1,"'\tx",-5,+1.5e3,-5,"a;=1"\n`)
  expect(await write([['=1']], { escapeFormulas: false })).toBe('=1\n')
})

test.each([
  [[{ a: 1 }, { a: 1, b: 2 }], {}, "Row 2 cannot be written: it has the key 'b'"],
  [[[1]], { columns: ['a', 'b'] }, 'Row 1 cannot be written: it has 1 values for 2'],
  [[[1], { a: 1 }], {}, 'Row 2 cannot be written'],
  [[[1], 'x'], {}, 'Row 2 must be'],
])('%j is an error', async (rows, options, message) => {
  await expect(write(rows, options)).rejects.toThrow(message)
})

test('it streams: from an endless source, and from one that pauses', async () => {
  function* endless() {
    for (;;) yield [1]
  }
  async function* pausing() {
    yield [1]
    await new Promise(() => {})
  }
  for (const source of [endless(), pausing()]) {
    const chunks = toCsv(source)[Symbol.asyncIterator]()
    expect((await chunks.next()).value).toMatch(/^(1\n)+$/)
    await chunks.return()
  }
})

test.each([undefined, new Error('gone')])(
  'destroying its stream with %s closes a silent source',
  async error => {
    const source = new PassThrough({ objectMode: true })
    const output = Readable.from(toCsv(source)).on('error', () => {})
    source.write({ a: 1 })
    await once(output, 'data')
    await new Promise(resolve => output.destroy(error).on('close', resolve))
    expect(source.destroyed).toBe(true)
  },
)

test('a Map is its entries, and what JSON would lose is an error that names the row and the column', async () => {
  const lines = []
  const writing = async () => {
    for await (const text of toCsv([{ v: new Map([['a', 1]]) }, { v: [NaN] }])) lines.push(text)
  }
  await expect(writing()).rejects.toThrow("Row 2 cannot be written: it holds NaN, in column 'v'")
  expect(lines.join('')).toBe('v\n"{""a"":1}"\n')
})

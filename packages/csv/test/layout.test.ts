import { CsvError, readCsv } from '@batch/csv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { runScript } from '../../../testing/script.js'
import { objectsOf, tables } from '../../../testing/tables.js'

/** The names and each row's values, or the error's message. The same when the input comes byte by byte. */
async function outcome(text, options = {}) {
  const attempt = chunks =>
    readCsv(chunks, options)
      .toArray()
      .then(
        rows => JSON.stringify([Object.keys(rows[0] ?? {}), ...rows.map(row => Object.values(row))]),
        error => error.message,
      )
  const whole = await attempt([text])
  expect(await attempt([...text])).toBe(whole)
  return whole
}

const NOTES = Array.from({ length: 9 }, (_, at) => `Note number ${at}`)
const PRICES = '[["Name","Price"],["Tea","1,50"],["Pie","2,50"]]'
const ADA = '[["id","name"],["1","Ada"]]'

test.each([
  [
    'Email,\na@x.org,\nb@x.org,\nc@x.org,bounced\nd@x.org,\n',
    '[["Email","column_2"],["a@x.org",""],["b@x.org",""],["c@x.org","bounced"],["d@x.org",""]]',
  ],
  [',Status\nAda,open\nBo,shut\n', '[["column_1","Status"],["Ada","open"],["Bo","shut"]]'],
  ['Name;Price\nTea;1,50;\nPie;2,50;\n', PRICES],
  ['Name;Price;\nTea;1,50\nPie;2,50\n', PRICES],
  ['Price list\nName;Price\nTea;1,50\nPie;2,50\n', PRICES],
  [',Report,\n,,\nid,name,n\n1,Ada,3\n', '[["id","name","n"],["1","Ada","3"]]'],
  [`${NOTES.join('\n')}\nid;name\n1;Ada\n`, ADA],
  [`${NOTES.join(',\n')},\nid,name\n1,Ada\n`, ADA],
  ['Staff\nname,city\nAda,Leeds\n', '[["name","city"],["Ada","Leeds"]]'],
  ['id, "name"\n1, "Leeds, UK" \n2, "5" disk\n', '[["id","name"],["1","Leeds, UK"],["2"," \\"5\\" disk"]]'],
  ['Setting,Default\nname,none\nport,80\n', '[["Setting","Default"],["name","none"],["port","80"]]'],
  ['tags\na|b\nc|d\n', '[["tags"],["a|b"],["c|d"]]'],
])('%j is read', async (text, rows) => {
  expect(await outcome(text)).toBe(rows)
})

test.each([
  ['ID,Name\n1,Ada\n', { columns: ['id', 'name'] }, ADA],
  ['id,name\n1,Ada,\n', { delimiter: ',', skipRows: 0 }, ADA],
  ['# "x\nid,name\n# a,b\n1,Ada\n#', { comment: '#' }, ADA],
  ['a,b\n1,2\n3\n4,5,,\n', { ragged: true, nullOnEmpty: true }, '[["a","b"],["1","2"],["3",null],["4","5"]]'],
  ['\na,b\n1,2\n\n,\n3,4\n', { keepBlankRows: true }, '[["a","b"],["1","2"],["",""],["",""],["3","4"]]'],
  [
    'a,b\n\\N,"x\\"\n\\\\"\n1\\,2\\\n3,\\\\N\\t\n',
    { backslashEscapes: true },
    JSON.stringify([
      ['a', 'b'],
      [null, 'x"\n\\'],
      ['1,2\n3', '\\N\t'],
    ]),
  ],
])('%j is read with %j', async (text, options, rows) => {
  expect(await outcome(text, options)).toBe(rows)
})

test.each([
  ['Product tags\nred\nblue\ngreen;big\nold;new\nx;y\n', 'skipRows'],
  ['Guest,\nAda,late\nBo,early\n', 'skipRows'],
  ['Exported,2024-01-01\nid,name\n1,Ada\n', 'skipRows'],
  ['# made by us, today\nid,name\n1,Ada\n', 'comment'],
  ['a,b\n1,2\n# note\n', 'comment'],
  ['a,b,c\n1,2,3\n4,5\n', 'ragged'],
  ['a,b,c\n1,Smith, J,\n2,x,y\n3,x,y\n', 'ragged'],
  ['a,b\n1,"say \\"hi\\""\n', 'backslashEscapes'],
])('%j is refused, and names %s', async (text, option) => {
  expect(await outcome(text)).toContain(`see the ${option} option`)
})

test('onLayout tells what was found, before the first row', async () => {
  const log = []
  const input = Buffer.from('Caf\xe9 sales\n\nid;name\n1;Ada\n', 'latin1')
  await readCsv(input, { onLayout: layout => log.push(layout), map: row => log.push(row) }).count()
  expect(log).toEqual([
    { encoding: 'windows-1252', delimiter: ';', headerLine: 3, skipped: ['Café sales'] },
    { id: '1', name: 'Ada' },
  ])
})

test('millions of fields are refused under a small heap, wherever they stand', () => {
  const script = `import { readCsv } from '@batch/csv'
    const tell = top => readCsv([top, Buffer.alloc(15e6, ','), '\\n']).count().catch(error => console.log(error.reason))
    tell('').then(() => tell('a,b\\n')).then(() => tell('a,b\\n1,2\\n'))`
  expect(runScript(script, { NODE_OPTIONS: '--max-old-space-size=128' }).stdout).toBe(
    'has more than 262144 fields\n'.repeat(3),
  )
})

test('a file gives its table or a refusal, and one that starts with its header is never refused', async () => {
  const property = fc.asyncProperty(
    tables,
    fc.constantFrom(...',;\t|'),
    fc.boolean(),
    async (table, delimiter, padded) => {
      const { title, names, rows } = table
      // One column shows no delimiter, so its writer is taken to have meant commas.
      const between = names.length > 1 ? delimiter : ','
      const quoted = cell =>
        cell.includes(between) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell
      const top = title.map(line => (padded ? names.map((_, at) => line[at] ?? '') : line))
      const text = [...top, names, ...rows].map(row => `${row.map(quoted).join(between)}\n`).join('')
      const result = await readCsv([text])
        .toArray()
        .catch(error => error)
      const couldBeTitle = title.length || (names.length === 1 && text.includes(';'))
      if (!(couldBeTitle && result instanceof CsvError)) expect(result, text).toEqual(objectsOf(table, ''))
    },
  )
  await fc.assert(property, { seed: 16, numRuns: 1500 })
})

test.each([
  'Tags\nred\nblue;big\n3;4\n5;6\n',
  'Product tags\ndark red\nblue;big\n3;4\n5;6\n',
  'Mailing list\nEmail\na@x.org\nb@x.org\n',
  'Readings\n\nCelsius\n3\n4\n',
  'Sales,North\nid,amount\n1,20\n2,30\n',
])('%j may or may not start with a title, so it is refused', async text => {
  expect(await outcome(text)).toMatch(/^Line 1 could be the header, or a title.*skipRows/)
})

test('a word among the numbers of a single column is a row', async () => {
  expect(await outcome('Celsius\nunknown\n3\n')).toBe('[["Celsius"],["unknown"],["3"]]')
})

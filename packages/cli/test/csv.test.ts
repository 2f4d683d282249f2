import { expect, test } from 'vitest'
import { batch, sh, workspace } from './harness.js'

const SHOW = sh('cat; echo "|"')
const latin1 = text => Buffer.from(text, 'latin1')

test('records are cut whole and passed byte for byte, under the header', async () => {
  const input = latin1('Sales report\r\n\r\nid;note\r\n1;"a\r\nb"\r\n\r\n2;caf\xe9\r\n3;"""x"""')
  const { bytes } = await batch(['--csv', '-n', '2', ...SHOW], input)
  expect(bytes).toEqual(latin1('id;note\r\n1;"a\r\nb"\r\n2;caf\xe9\r\n|\nid;note\r\n3;"""x"""\r\n|\n'))
})

test.each([[[]], [['--spool', 'spool']]])(
  'a last record with no end gets that of the header: %j',
  async flags => {
    const here = workspace()
    const args = ['--csv', '--failed', 'failed', ...flags, ...sh('cat; false')]
    const { stdout } = await batch(args, 'a,b\r\n1,2\r\n3,4', here)
    expect([stdout, here.read('failed')]).toEqual(Array(2).fill('a,b\r\n1,2\r\n3,4\r\n'))
  },
)

test('--bytes counts the header and each line end', async () => {
  expect((await batch(['--csv', '--bytes', '14', ...SHOW], 'a,b\r\n1,2\r\n3,4\r\n')).stdout).toBe(
    'a,b\r\n1,2\r\n|\na,b\r\n3,4\r\n|\n',
  )
})

test.each([
  ['UTF-8', Buffer.from('name,__proto__\nZoë €,"1\n2"\n')],
  ['Windows-1252', latin1('name\t__proto__\nZo\xeb \x80\t"1\n2"\n')],
  ['UTF-16', Buffer.from('\ufeffsep=;\nname;__proto__\nZoë €;"1\n2"\n', 'utf16le')],
])('--json sends objects, from %s', async (_, input) => {
  expect((await batch(['--csv', '--json', '--', 'cat'], input)).stdout).toBe(
    '[{"name":"Zoë €","__proto__":"1\\n2"}]',
  )
})

test('--key-field names a column', async () => {
  const input = 'id,the.city\n1,"Oslo"\n2,Lima\n3,Oslo\n'
  const { stdout } = await batch(
    ['--csv', '--key-field', 'the.city', ...sh('echo $BATCH_KEY $BATCH_SIZE')],
    input,
  )
  expect(stdout).toBe('Oslo 2\nLima 1\n')
  expect(await batch(['--csv', '--key-field', 'town', '--', 'cat'], input)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("line 1 has no column 'town', only id, the.city"),
  })
})

test('a record of the wrong width is named by its line, and goes to --failed', async () => {
  const here = workspace()
  const result = await batch(['--csv', '--failed', 'bad', '--', 'cat'], 'a,b\n"1\n",2\n3,4,5\n6,7\n', here)
  expect(result).toMatchObject({
    code: 123,
    stdout: 'a,b\n"1\n",2\n6,7\n',
    stderr: 'batch: line 4 has 3 fields, not 2\n',
  })
  expect(here.read('bad')).toBe('a,b\n3,4,5\n')
})

test('a checkpoint resumes at a record, across chunks', async () => {
  const here = workspace()
  const records = (from, to) => Array.from({ length: to - from }, (_, at) => `${from + at},"x\ny"\n`).join('')
  const args = ['--csv', '-n', '9000', '--checkpoint', 'cp', '--', 'cat']
  expect((await batch(args, `My title\n\na,b\n${records(0, 5000)}`, here)).stdout).toBe(
    `a,b\n${records(0, 5000)}`,
  )
  expect((await batch(args, `My title\n\na,b\n${records(0, 5002)}`, here)).stdout).toBe(
    `a,b\n${records(5000, 5002)}`,
  )
})

test.each([
  ['a,b;c\n1,2;3\n', '--delimiter', ['-d', ';']],
  ['price\n1,5\n2,5\n', '--skip-rows', ['--skip-rows', '1']],
  ['a,b\n\xcf\xf0\xe8\xe2\xe5\xf2,1\n', '--encoding', ['--encoding', 'windows-1251']],
])('%j is ambiguous until %s is given', async (text, flag, settled) => {
  const args = ['--csv', '--json', '--', 'cat']
  expect(await batch(args, latin1(text))).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(`see ${flag}`),
  })
  expect((await batch([...settled, ...args], latin1(text))).code).toBe(0)
})

test.each(['--csv --args', '--csv -d ab', '--csv --encoding x', '--skip-rows 1'])(
  '%s is a usage error',
  async flags => {
    expect((await batch([...flags.split(' '), '--', 'cat'], 'a\n')).code).toBe(2)
  },
)

test('the parser is loaded only for --csv', async () => {
  const loads = async flags =>
    (await batch([...flags, '--', 'true'], '', { env: { NODE_DEBUG: 'module' } })).stderr.includes('csv.cjs')
  expect([await loads([]), await loads(['--csv'])]).toEqual([false, true])
})

test('a title is noted on stderr, unless --skip-rows asked for it', async () => {
  const run = flags => batch(['--csv', ...flags, '--', 'cat'], 'Sales\n\nid,n\n1,2\n')
  expect((await run([])).stderr).toBe('batch: skipped 1 line above the header on line 3; see --skip-rows\n')
  expect((await run(['--skip-rows', '1'])).stderr).toBe('')
})

test.each([
  ['a,b\n1,2\n3\n', ['--ragged'], '[{"a":"1","b":"2"},{"a":"3","b":""}]'],
  ['a,b\n\\N,x\\,y\n', ['--backslash-escapes'], '[{"a":null,"b":"x,y"}]'],
  ['a,b\n1,2\n# end\n', ['--comment', '#'], '[{"a":"1","b":"2"}]'],
])('%j is refused with the name of %j, which reads it', async (text, flags, json) => {
  const args = ['--csv', '--json', '--', 'cat']
  expect((await batch(args, text)).stderr).toContain(`see ${flags[0]}`)
  expect((await batch([...flags, ...args], text)).stdout).toBe(json)
})

test.each([
  ['id,t\n1,a\n2,5" disk\n3,3" disk\n', /^batch: line 3 has a quote inside an unquoted field.*\n$/],
  ['t\na\n\\.\nb\n', /^batch: line 3 is \\\., where psql ends the data.*\n$/],
  ['id;t\n1;"5"" disk"\n"2";"a;\n""b"\n', /^$/],
])('where psql would misread a record, a note says so: %j', async (input, note) => {
  const { stdout, stderr } = await batch(['--csv', ...sh('cat # psql')], input)
  expect([stdout, stderr]).toEqual([input, expect.stringMatching(note)])
  expect((await batch(['--csv', '--', 'cat'], input)).stderr).toBe('')
})

const CYRILLIC = latin1(
  '\xe3\xee\xf0\xee\xe4,n\n\xcc\xee\xf1\xea\xe2\xe0,1\n\xcd\xee\xe2\xee\xf1\xe8\xe1\xe8\xf0\xf1\xea,2',
)

test.each([[[]], [['--spool', 'spool']]])('an encoding is detected, with the flags %j', async flags => {
  const { code, stdout, stderr } = await batch(
    [...flags, '--csv', '--json', '--', 'cat'],
    CYRILLIC,
    workspace(),
  )
  expect([code, stderr]).toEqual([0, ''])
  expect(JSON.parse(stdout)).toEqual([
    { город: 'Москва', n: '1' },
    { город: 'Новосибирск', n: '2' },
  ])
})

test('a guess with too little to go on is named, and only where values are read', async () => {
  const input = latin1('city,n\nWroc\xb3aw,1\n')
  expect(await batch(['--csv', '--json', '--', 'cat'], input)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Wroc³aw'),
    stderr: expect.stringContaining('may be windows-1250; see --encoding'),
  })
  expect(await batch(['--csv', '--', 'cat'], input)).toMatchObject({ bytes: input, stderr: '' })
})

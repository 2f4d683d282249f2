import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { batch, sh, workspace } from './harness.js'

const JSON_OUT = ['--csv', '--json', '--', 'cat']
const PLAIN_OUT = ['--csv', '--', 'cat']

test('a title is found above amounts that are not ASCII', async () => {
  const { stdout } = await batch(PLAIN_OUT, 'Spending\nSupplier,Paid\nAcme,£250\nBolt,£300\n')
  expect(stdout).toBe('Supplier,Paid\nAcme,£250\nBolt,£300\n')
})

test.each([
  'name,n,,\nAda,1,,\nPer,2,,\n,,,\nitem,kind,count,sum\nall,x,2,30\n',
  'Supplier;Acme\nFrom;03/01/2031\nTo;03/28/2031\n\nBooked;Settled;Ref\n03/19/2031;03/22/2031;771\n',
])('rows of data above a header are refused before any is sent: %j', async input => {
  expect(await batch(PLAIN_OUT, input)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('see --skip-rows'),
  })
})

test.each([
  ['1.5,2\n3.5,4\n', 'line 1 is taken for the header, but looks like a row; see --no-header'],
  [
    'sku,town\nA1,Oslo\nsku,town\n',
    'line 3 repeats the header, and is read as a row; give each file its own -a',
  ],
  ['sku,town\nA1,Oslo\n"town",sku\n', 'line 3 repeats the header in another order'],
])('%j gets one note', async (input, note) => {
  for (const args of [PLAIN_OUT, JSON_OUT]) {
    const { code, stderr } = await batch(args, input)
    expect([code, stderr.trim().split('\n')]).toEqual([0, [expect.stringContaining(note)]])
  }
})

test('a byte-order mark before a record is dropped, also in a resumed run', async () => {
  const here = workspace()
  const args = ['--checkpoint', 'done', ...PLAIN_OUT]
  const input = 'a,b\né,1\n\ufeff"x\ny",2\n\ufeffz,3\n'
  expect((await batch(args, input, here)).stdout).toBe('a,b\né,1\n"x\ny",2\nz,3\n')
  expect((await batch(args, `${input}\ufeffw,4\n\ufeff`, here)).stdout).toBe('a,b\nw,4\n')
})

test.each([
  ['id\tword\n1\t"Bee" movie\n', '--quote none', '--quote none', { id: '1', word: '"Bee" movie' }],
  ['"x","y"\n"r1",1,2\n', '--header --columns', '--header --columns row,x,y', { row: 'r1', x: '1', y: '2' }],
])('%j is refused with the name of %s, which reads it', async (input, hint, flags, row) => {
  expect((await batch(JSON_OUT, input)).stderr).toContain(`; see ${hint}`)
  const { stdout, stderr } = await batch([...flags.split(' '), ...JSON_OUT], input)
  expect([JSON.parse(stdout), stderr]).toEqual([[row], ''])
})

const SINGLE_QUOTED = "id,'the town'\n1,'Oslo,\nN'\n2,\"Rome\n"

test('--quote holds for --key-field, and for a --failed file that is read again', async () => {
  const here = workspace()
  const flags = ['--csv', '--quote', "'", '--key-field', 'the town', '--keep-going', '--failed', 'failed']
  const { stdout } = await batch([...flags, ...sh('echo "$BATCH_KEY"; false')], SINGLE_QUOTED, here)
  expect([stdout, here.read('failed')]).toEqual(['Oslo,\nN\n"Rome\n', SINGLE_QUOTED])
})

test.each([
  [['--quote', "'"], [], SINGLE_QUOTED, ['Oslo,\nN', '"Rome']],
  [[], ['--quote', 'none'], 'id,the town\n1,"a,b"\n', ['a,b']],
  [['-d', '→'], [], 'id→the town\n1→a,b\n', ['a,b']],
])('rows spooled with %j are read as they were stored, under %j', async (stored, later, input, towns) => {
  const here = workspace()
  const spool = ['--csv', '--json', '--spool', 'spool']
  await batch([...spool, ...stored, '--', 'false'], input, here)
  const { stdout } = await batch([...spool, ...later, '--', 'cat'], '', here)
  expect(JSON.parse(stdout).map(row => row['the town'])).toEqual(towns)
})

test('several files, gzipped or not, are read in turn with the names of --columns', async () => {
  const here = workspace()
  here.write('a', gzipSync('Größe;n\né;1\n'))
  here.write('b', 'ö;2\n')
  const { stdout } = await batch(['-a', 'a', '-a', 'b', '--columns', 'Größe,n', ...JSON_OUT], '', here)
  expect(JSON.parse(stdout)).toEqual([
    { Größe: 'é', n: '1' },
    { Größe: 'ö', n: '2' },
  ])
})

test('with --no-header, a later file of another width is refused', async () => {
  const here = workspace()
  here.write('a', '1,2\n')
  here.write('b', '3,4,5\n')
  expect(await batch(['-a', 'a', '-a', 'b', '--no-header', ...PLAIN_OUT], '', here)).toMatchObject({
    code: 1,
    stdout: '1,2\n',
    stderr: expect.stringContaining('b: line 1 has 3 fields, and the first file has 2'),
  })
})

test('--columns in another script gets a note where the encoding is left to a guess', async () => {
  const input = Buffer.from('\xe3\xee\xf0\xee\xe4,n\n\xcc\xee\xf1\xea\xe2\xe0,1\n', 'latin1')
  const args = ['--columns', 'город,n', ...JSON_OUT]
  expect((await batch(args, input)).stderr).toContain('may not match its text; see --encoding')
  expect(await batch(['--encoding', 'windows-1251', ...args], input)).toMatchObject({
    stdout: '[{"город":"Москва","n":"1"}]',
    stderr: '',
  })
})

test('--header says that a first line which looks like a row is the header', async () => {
  expect(await batch(['--header', ...JSON_OUT], '1.5,2\n3.5,4\n')).toMatchObject({ code: 0, stderr: '' })
})

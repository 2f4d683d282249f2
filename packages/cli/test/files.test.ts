import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { batch, JOIN, seq, sh, workspace } from './harness.js'

function holding(files) {
  const here = workspace()
  for (const [name, content] of Object.entries(files)) here.write(name, content)
  return { here, flags: Object.keys(files).flatMap(name => ['-a', name]) }
}

function run(files, args) {
  const { here, flags } = holding(files)
  return batch([...flags, ...args], '', here)
}

const REFUSE = sh('! grep -q bad')

test('several files are read in turn, and no last line runs into the next file', async () => {
  const { stdout, code } = await run({ a: '1\n2\n3', empty: '', b: '\ufeff4\n5\n' }, ['-n', '2', ...JOIN])
  expect([code, stdout]).toEqual([0, '1 2\n3 4\n5\n'])
})

test('a missing file is refused before a line of the others is sent', async () => {
  const { code, stdout, stderr } = await run({ a: '1\n' }, ['-a', 'gone', '-n', '1', '--', 'cat'])
  expect([code, stdout, stderr]).toEqual([1, '', expect.stringContaining('cannot read gone')])
})

test('the header of a later file is no row, whatever its quotes, line ends, title and packing', async () => {
  const files = {
    a: 'id;n\n1;x\n',
    b: gzipSync('Orders of May\n\n"id";"n"\r\n2;y\r\n'),
    c: Buffer.from('\ufeffid;n\n3;é\n', 'utf16le'),
  }
  const { stdout } = await run(files, ['--csv', '--json', '--', 'cat'])
  expect(JSON.parse(stdout)).toEqual([
    { id: '1', n: 'x' },
    { id: '2', n: 'y' },
    { id: '3', n: 'é' },
  ])
})

test('headers may differ in the quotes that --quote names', async () => {
  const files = { a: 'id,n\n1,x\n', b: "'id','n'\n2,'y'\n" }
  const { code, stdout } = await run(files, ['--csv', '--quote', "'", '--json', '--', 'cat'])
  expect([code, stdout]).toEqual([0, '[{"id":"1","n":"x"},{"id":"2","n":"y"}]'])
})

test.each(['--csv', '--header'])(
  'under %s, a file with another header stops the run, and is named',
  async flag => {
    const { code, stdout, stderr } = await run({ a: 'id,n\n1,x\n', b: 'n,id\ny,2\n' }, [flag, '--', 'cat'])
    expect([code, stdout]).toEqual([1, 'id,n\n1,x\n'])
    expect(stderr).toContain('b has the header "n,id", but a has "id,n"')
  },
)

test.each([[[]], [['--spool', 'spool']]])(
  'a failed line is known by its file, and its number there %j',
  async more => {
    const { here, flags } = holding({ a: 'ok\nok\nbad 1\n', b: 'bad 2\nok\n' })
    const aside = ['--bisect', '--failed', 'failed', '--reasons', 'why']
    const { stderr } = await batch([...flags, ...more, ...aside, ...REFUSE], '', here)
    expect([stderr, here.read('failed')]).toEqual([
      expect.stringContaining('line 3 of a; line 1 of b'),
      'bad 1\nbad 2\n',
    ])
    const reasons = here.read('why').trim().split('\n')
    expect(reasons.map(line => JSON.parse(line))).toMatchObject([
      { file: 'a', line: 3 },
      { file: 'b', line: 1 },
    ])
  },
)

test('a checkpoint resumes in the file where the run stopped', async () => {
  const { here, flags } = holding({ a: 'h\n1\n2', b: gzipSync('h\n3\nbad\n4\n') })
  const args = [...flags, '--csv', '-n', '1', '--checkpoint', 'done']
  expect((await batch([...args, ...REFUSE], '', here)).code).toBe(123)
  expect(await batch([...args, ...JOIN], '', here)).toMatchObject({
    stdout: 'h bad\nh 4\n',
    stderr: expect.stringContaining('skipping 5 lines'),
  })
})

test('gzip is unpacked where the input must be text, and passes as it is elsewhere', async () => {
  const packed = Buffer.concat([gzipSync(seq(100_000)), gzipSync('0\n')])
  const { stdout } = await batch(['--jsonl', '-n', 'max', '--', 'cat'], packed)
  expect(JSON.parse(stdout)).toHaveLength(100_001)
  expect((await batch(['-n', 'max', '--', 'cat'], packed)).bytes.subarray(0, packed.length)).toEqual(packed)
})

test('gzip data that is cut short is an error, and half a line is not sent', async () => {
  const { code, stdout, stderr } = await run({ a: gzipSync(seq(100_000)).subarray(0, 100_000) }, [
    '--jsonl',
    '-n',
    'max',
    '--',
    'cat',
  ])
  expect([code, stderr]).toEqual([1, expect.stringContaining('the gzip data is damaged')])
  expect(JSON.parse(stdout).every((number, at) => number === at + 1)).toBe(true)
})

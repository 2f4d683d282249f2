import { expect, test } from 'vitest'
import { batch, seq, sh, workspace } from './harness.js'

const SHOW = sh('cat; echo "|"')
const BY_KEY = sh('echo "$BATCH_KEY=$(paste -sd " " -)"')

test('--rate spaces the starts', async () => {
  const { stdout } = await batch(
    ['-n', '1', '-j', '4', '-k', '--rate', '1/300ms', '--', 'date', '+%s%3N'],
    seq(4),
  )
  const starts = stdout.trim().split('\n').map(Number)
  expect(starts[3] - starts[0]).toBeGreaterThan(600)
})

test('every --rate holds, not just the last', async () => {
  const rates = ['--rate', '1/300ms', '--rate', '1000/day']
  const { stdout } = await batch(['-n', '1', '-j', '4', '-k', ...rates, '--', 'date', '+%s%3N'], seq(4))
  const starts = stdout.trim().split('\n').map(Number)
  expect(starts[3] - starts[0]).toBeGreaterThan(600)
})

test('--header tops every batch, counts toward --bytes and not toward --size', async () => {
  expect((await batch(['--header', '--bytes', '7', ...SHOW], 'id\n1\n2\n3\n')).stdout).toBe(
    'id\n1\n2\n|\nid\n3\n|\n',
  )
  expect((await batch(['--header', '-n', '2', ...SHOW], 'id\n1\n2\n')).stdout).toBe('id\n1\n2\n|\n')
  expect(await batch(['--header', ...SHOW], 'id\n')).toMatchObject({ code: 0, stdout: '' })
  expect(await batch(['--header', '--bytes', '3', ...SHOW], 'id\n1\n')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no room'),
  })
})

test('--json sends strings, and fills --bytes exactly', async () => {
  const input = 'a"\r\n\n  \né\nb\n'
  expect((await batch(['--json', '--bytes', '12', ...SHOW], input)).stdout).toBe('["a\\"","é"]|\n["b"]|\n')
  expect((await batch(['--json', '--bytes', '11', ...SHOW], input)).stdout).toBe('["a\\""]|\n["é","b"]|\n')
})

test('--jsonl leaves each record untouched', async () => {
  const { stdout } = await batch(['--jsonl', '--', 'cat'], '{"id": 12345678901234567890}\r\n\n1.0\n')
  expect(stdout).toBe('[{"id": 12345678901234567890},1.0]')
})

test.each(['{"a":', '1,2', '"\xff"'])('--jsonl names the invalid line %j, or saves it', async bad => {
  const input = Buffer.from(`1\n\n${bad}\n2\n`, 'latin1')
  const stderr = expect.stringContaining('line 3 is not')
  expect(await batch(['--jsonl', '--', 'cat'], input)).toMatchObject({ code: 1, stdout: '[1]', stderr })
  const here = workspace()
  expect(await batch(['--jsonl', '--failed', 'bad', '--', 'cat'], input, here)).toMatchObject({
    code: 123,
    stdout: '[1,2]',
    stderr,
  })
  expect(here.read('bad', 'latin1')).toBe(`${bad}\n`)
})

test.each([
  ['^[a-z]+', 'a1\nb1\n9\na2\n', 'a=a1 a2\nb=b1\n=9\n'],
  ['u=(.*)$', 'u=$(id)\nxu=$(id)\n', '$(id)=u=$(id) xu=$(id)\n'],
])('--key %s', async (pattern, input, stdout) => {
  expect(await batch(['--key', pattern, ...BY_KEY], input)).toMatchObject({ code: 0, stdout })
})

test('--key-field follows a path, and keeps big integers apart', async () => {
  const ids = ['9007199254740993', '9007199254740992', '"x"', '9007199254740993']
  const input = `${ids.map(id => `{"n":"1\\"2","u":{"id":${id}}}\n`).join('')}{}\n`
  const { stdout } = await batch(['--key-field', 'u.id', ...sh('echo $BATCH_KEY:$BATCH_SIZE')], input)
  expect(stdout).toBe('9007199254740993:2\n9007199254740992:1\nx:1\n:1\n')
})

test('a key that the environment cannot hold is named by its line', async () => {
  const result = await batch(['--key-field', 'k', '--', 'cat'], '{"k":"\\u0000"}\n')
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('line 1 has a key with a NUL') })
})

test('--file gives a private file, which is gone afterwards', async () => {
  const here = workspace()
  const { stdout } = await batch(
    ['--file', '--json', ...sh('ls -l "$2" | cut -c1-10; cat "$2"'), 'first'],
    'a\n',
    here,
  )
  expect([stdout, here.tempFiles()]).toEqual(['-rw-------\n["a"]', []])
})

test('-k prints in input order, past a slow first batch and large outputs', async () => {
  const script = '[ $1 = 1 ] && sleep 0.5; [ $1 = 2 ] && seq 100000; echo $1'
  const { stdout } = await batch(['-k', '-j', '4', '-n', '1', '--args', ...sh(script)], seq(150))
  expect(stdout).toBe(`1\n${seq(100_000)}${seq(150, 2)}`)
})

test('-k runs only so far ahead of a batch that is stuck', async () => {
  const script = 'if [ $1 = 1 ]; then sleep 2; wc -l < ran; else echo >> ran; fi'
  const { stdout } = await batch(['-k', '-j', '2', '-n', '1', '--args', ...sh(script)], seq(300), workspace())
  expect(Number(stdout)).toBeLessThan(70)
})

test('--shell runs the text, and never the data', async () => {
  expect((await batch(['--shell', '--', 'sort -r', '|', 'head -1'], seq(3))).stdout).toBe('3\n')
  expect((await batch(['--shell', '--args', '--', 'printf "<%s>" "$@"'], '$(id)\na; b\n')).stdout).toBe(
    '<$(id)><a; b>',
  )
  expect((await batch(['--shell', '--args', '--', 'echo'], 'a\n')).stderr).toContain('never sees the lines')
})

test.each([
  '--json --jsonl',
  '--args --json',
  '--args --file',
  '--args --header',
  '-I {} --shell',
  '--key a --key-field b',
  '--key (',
  '--rate 10',
  '--timeout 0s',
  '--retry-delay 1s',
  '--failed x --log ./x',
])('%s is a usage error', async flags => {
  const result = await batch([...flags.split(' '), '--', 'echo', '{}'], 'a\n', workspace())
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('--') })
})

test('JSON Lines may be joined with their byte-order marks', async () => {
  const input = '{"k":[9007199254740993]}\n\ufeff\n\ufeff{"k":[9007199254740992]}\n'
  const { stdout } = await batch(['--jsonl', '--key-field', 'k', '--', 'cat'], input)
  expect(stdout).toBe('[{"k":[9007199254740993]}][{"k":[9007199254740992]}]')
})

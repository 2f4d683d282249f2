import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { batch, seq, sh } from './harness.js'

const SHOW = ['--', 'printf', '[%s]']

test('lines become arguments as typed', async () => {
  const { stdout } = await batch(['--args', ...SHOW], `it's\na b\n$(id)\n"x\n*\n`)
  expect(stdout).toBe(`[it's][a b][$(id)]["x][*]`)
})

test('a trailing CR is dropped and blank lines are skipped', async () => {
  expect((await batch(['--args', ...SHOW], 'a\r\n\r\n\n \t\n b \r\n')).stdout).toBe('[a][ b ]')
})

test('with -0, newlines, spaces and CRs belong to the name', async () => {
  expect((await batch(['-0', '--args', ...SHOW], 'a\nb\0\0 \0c\r\0')).stdout).toBe('[a\nb][ ][c\r]')
})

test('-I repeats each argument that holds the token', async () => {
  const { stdout } = await batch(['-I', '{}', ...SHOW, 'to={}.{}', 'end', '{}'], '$&\n{}\n')
  expect(stdout).toBe('[to=$&.$&][to={}.{}][end][$&][{}]')
})

test('--bytes counts the arguments that the lines become', async () => {
  expect((await batch(['--bytes', '8', '-I', '%', '--', 'echo', 'x=%'], seq(3))).stdout).toBe(
    'x=1 x=2\nx=3\n',
  )
})

test('the command cannot eat the input', async () => {
  expect((await batch(['-n', '1', '--args', ...sh('cat; echo $1')], seq(2))).stdout).toBe('1\n2\n')
})

test("batches shrink to the system's limit, the environment counted", async () => {
  const input = seq(300_000).replaceAll('\n', '/some/path.txt\n')
  const env = Object.fromEntries([1, 2, 3, 4, 5].map(n => [`BIG${n}`, 'x'.repeat(100_000)]))
  const result = await batch(['--args', '--size', '1000000', '--', 'printf', '%s\\n'], input, { env })
  expect(result).toMatchObject({ code: 0, stderr: '' })
  expect(result.stdout === input).toBe(true)
})

test.runIf(process.platform === 'linux')(
  'a line too long for an argument is named with the limit',
  async () => {
    const result = await batch(['--args', ...SHOW], `a\n${'x'.repeat(200_000)}\n`)
    expect(result).toMatchObject({ code: 1, stdout: '[a]' })
    expect(result.stderr).toMatch(/^batch: line 2 takes 200000 bytes as an argument, over .* limit of 131071/)
  },
)

test('a line with a NUL is named', async () => {
  const { code, stderr } = await batch(['--args', ...SHOW], 'a\0b\n')
  expect(code).toBe(1)
  expect(stderr).toContain('line 1 holds a NUL byte')
})

test.each([
  ['plain', n => `logs/${n}.gz`],
  ['awkward', n => (n % 500 ? `${n}` : `it's é $${n} *`)],
])('thousands of %s lines are each one argument, in a dry run too', async (_, line) => {
  const lines = Array.from({ length: 20_000 }, (_, n) => line(n))
  const input = lines.join('\r\n')
  const expected = lines.map(each => `[${each}]`).join('')
  expect((await batch(['-n', 'max', '--args', ...SHOW], input)).stdout).toBe(expected)
  const { stdout } = await batch(['-n', 'max', '--args', '--dry-run', ...SHOW], input)
  expect(execFileSync('sh', { input: stdout, encoding: 'utf8' })).toBe(expected)
})

test.each([
  [['--args', '--', 'true'], true],
  [['-I', '{}', '--', 'true', '{}', 'end'], true],
  [['--args', '--', 'true', '--'], false],
  [['-I', '{}', '--', 'true', './{}'], false],
  [['--args', '--shell', 'true -- "$@"'], false],
])('a line that the command may take for an option gets one word: %j', async (args, isSaid) => {
  const { code, stderr } = await batch(['-n', '9', ...args], 'a\n-n\nb\n-x\n')
  const word =
    'batch: line 2 starts with -, so the command may take it for an option; if so, put -- before the lines\n'
  expect([code, stderr]).toEqual([0, isSaid ? word : ''])
})

test('a command that fails with more than 128 KiB of arguments gets a hint that makes it pass', async () => {
  const passesOn = ['-n', 'max', '--args', ...sh('sh -c "true $*"')]
  expect((await batch(passesOn, seq(40_000))).stderr).toContain('add --bytes 100KiB')
  expect(await batch(['--bytes', '100KiB', ...passesOn], seq(40_000))).toMatchObject({ code: 0, stderr: '' })
  expect((await batch(['--args', '--', 'false'], seq(10))).stderr).not.toContain('--bytes')
})

test('a command that a real-time signal kills has failed, in the first batch too', async () => {
  const { code } = await batch(['--args', ...sh('kill -40 $$')], seq(1), { env: { BATCH_LAUNCH: '' } })
  expect(code).toBe(123)
})

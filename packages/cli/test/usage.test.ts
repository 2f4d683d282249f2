import { expect, test } from 'vitest'
import { batch, seq, shell } from './harness.js'

test.each([
  ['', 'no command given'],
  ['--every 500 -- cat', 'a duration with a unit, such as 500ms'],
  ['--size 0 -- cat', 'a whole number, 1 or more'],
  ['-j 1.5 -- cat', 'a whole number, 1 or more'],
  ['--bytes 1XB -- cat', 'a size such as'],
  ['--sise 1 -- cat', 'Did you mean --size?'],
  ['-0 --delimiter , -- cat', 'cannot be used with'],
  ['--quote none -- cat', '--quote needs --csv'],
  ['--csv --quote ab -- cat', 'one character that encloses a field'],
  ['--quote echo a', 'A command needs no --quote'],
  ['--csv --header --no-header -- cat', '--header cannot be used with --no-header'],
  ['--csv --no-header --header -- cat', '--header cannot be used with --no-header'],
  ['--no-header --header-lines 2 -- cat', '--header-lines cannot be used with --no-header'],
  ['--follow - -- cat', '--follow needs a file'],
  ['--max-keys 5 -- cat', '--max-keys needs --key'],
  ['-I {} -- echo', "no argument holds '{}'"],
  ['-I {} -- {} x', 'lines are never run'],
  ['-I {} -- sh -ec ls;{}', 'would run the lines as code'],
])('"%s" is a usage error', async (args, message) => {
  const result = await batch(args.split(' ').filter(Boolean), 'a\n')
  expect(result).toMatchObject({ code: 2, stdout: '' })
  expect(result.stderr).toContain(message)
  expect(result.stderr).not.toMatch(/^\s+at /m)
})

test('--help opens with examples, and --version gives a version', async () => {
  expect(await batch(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Examples:\n {2}seq/),
  })
  expect((await batch(['--version'])).stdout).toMatch(/^\d+\.\d+\.\d+\n$/)
})

test("flags after the command's name are the command's", async () => {
  expect((await batch(['-n', '2', 'head', '-n', '1'], seq(4))).stdout).toBe('1\n3\n')
})

test('a command that never reads stdin gets one note about --args', async () => {
  const { code, stderr } = await batch(['-n', '2', '--', 'echo'], seq(10))
  expect(code).toBe(0)
  expect(stderr).toMatch(/^batch: echo does not read stdin.*--args[^\n]*\n$/)
  expect((await batch(['--args', '--', 'echo'], seq(10))).stderr).toBe('')
})

test.runIf(process.platform === 'linux')('a terminal on stdin gets a note', async () => {
  const { stdout } = await shell(`script -qec '"$NODE" "$BIN" -- cat' /dev/null`)
  expect(stdout).toContain('reading lines from the terminal')
})

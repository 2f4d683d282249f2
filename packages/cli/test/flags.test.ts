import { Command } from 'commander'
import { expect, test } from 'vitest'
import { commandHint } from '../src/flags/hints.js'
import { addCommandFlags, addInputFlags, type Flags } from '../src/flags/table.js'
import { validateCommand } from '../src/flags/validate.js'
import { batch, seq } from './harness.js'

/** Takes the flags as one string, and the command word by word. */
function parse(flags: string, ...command: string[]) {
  const program = new Command()
    .exitOverride()
    .configureOutput({ writeErr() {} })
    .argument('[command...]')
  addCommandFlags(addInputFlags(program), 'Failure:')
  return program
    .parse([...flags.split(' ').filter(Boolean), '--', ...command], { from: 'user' })
    .opts<Flags>()
}

function hint(text: string, command: string[]) {
  const flags = parse(text, ...command)
  return commandHint(flags, validateCommand(flags, command))
}

test('a line written for xargs runs', async () => {
  const result = await batch(['-rP1', '--max-args=2', '--args', 'echo'], seq(3))
  expect(result).toMatchObject({ code: 0, stdout: '1 2\n3\n', stderr: '' })
})

test("another tool's flag is answered with ours", async () => {
  const result = await batch(['--block=1M', 'cat'], '')
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('use --bytes') })
})

test('-I with no limit runs after a note', async () => {
  const result = await batch(['-I{}', 'echo', '{}/'], seq(2))
  expect(result).toMatchObject({ code: 0, stdout: '1/ 2/\n', stderr: expect.stringContaining('-n 1') })
})

test.each([
  ['-P4 -L1', { concurrency: 4, size: 1 }],
  ['--jobs 4 --lines=2', { concurrency: 4, size: 2 }],
  ['--bytes 1M', { bytes: 2 ** 20 }],
  ['-C 10k', { bytes: 10240 }],
  ['--bytes 1MB', { bytes: 1e6 }],
  ['-d \\072\\v\\x3\\0', { delimiter: ':\v\x03\0' }],
  ['-d \\', { delimiter: '\\' }],
])('%s is understood', (flags, meaning) => {
  expect(parse(flags)).toMatchObject(meaning)
})

test.each(['-d \\q', '-d \\400', '-d \\8', '-d \\x', '-P0'])('%s is refused', flags => {
  expect(() => parse(flags)).toThrow('It takes')
})

test.each([
  ['--args', ['sh', '-c', 'echo "$@"'], "sh -c '...' sh"],
  ['--file', ['bash', '-ec', 'cat "$1"'], "sh -c '...' sh"],
  ['--args --shell', ['echo "$1"'], '-n 1'],
  ['--args --shell', ["awk '{print $1}'"], 'add "$@"'],
  ['--shell', ['rm -f'], '--args'],
  ['--shell', ['gzip "$@"'], '--args'],
  ['', ['gzip', '{}'], '-I {}'],
  ['', ['echo', ':::', 'a'], 'printf'],
  ['', ['cat | wc -l'], '--shell'],
])('%s %j gets a note', (flags, command, advice) => {
  expect(hint(flags, command)).toContain(advice)
})

test.each([
  ['--args', ['sh', '-c', 'echo "$@"', 'sh']],
  ['--args -n1', ['sh', '-c', 'echo "$0"']],
  ['--args -n2 --shell', ['mv "$1" "$2"']],
  ['--file --shell', ['cat "$1"']],
  ['--shell', ["awk '{print $1}'"]],
  ['--shell', ['echo start; cat']],
  ['--shell', ['echo $BATCH_SIZE']],
  ['-I{} -n5', ['echo', '{}']],
  ['', ['xargs', '-I', '{}', 'echo', '{}']],
])('%s %j gets no note', (flags, command) => {
  expect(hint(flags, command)).toBeUndefined()
})

test.each(['', 'c\n'])('::: gets its note once, on the input %j', async input => {
  const { stderr } = await batch(['echo', ':::', 'a', 'b'], input)
  expect(stderr).toMatch(/^batch: ::: is passed on as it is.*\n$/)
})

test.each([
  [['--shell', 'cat; true', '--checkpoint', 'c'], true],
  [['sh', '-c', 'cat', '--checkpoint=c'], true],
  [['--shell', '--', 'cat; true', '--checkpoint', 'c'], false],
  [['--shell', 'cat; true', '--colour'], false],
])('one of our flags after shell text gets a note, unless -- came first: %j', async (args, isNoted) => {
  expect(await batch(args, '1\n')).toMatchObject({
    stdout: '1\n',
    stderr: isNoted ? expect.stringMatching(/^batch: --checkpoint follows the command.*\n$/) : '',
  })
})

test.each([
  ['--resume-failed cat', '--failed FILE'],
  ['-X PUT --post URL', 'use --method'],
  ['-X echo', '--args --size max'],
  ['-s --post URL', "unknown option '-s'\n"],
  ['--tag cat', 'let the command print its line'],
])('%s is answered with %j', async (args, advice) => {
  expect(await batch(args.split(' '))).toMatchObject({ code: 2, stderr: expect.stringContaining(advice) })
})

test.each([
  [['grep', 'x'], 1],
  [['--shell', "cat | grep -E 'x|y'"], 1],
  [['--shell', 'grep x; false'], 0],
  [['grep', '['], 0],
])('a grep that only found no match gets one note: %j', async (command, notes) => {
  const { code, stderr } = await batch(['-n', '1', '--keep-going', ...command], seq(2))
  expect([code, stderr.split('when no line matches').length - 1]).toEqual([123, notes])
})

test('a byte-order mark that overrules --encoding gets a note', async () => {
  const read = encoding => batch(['--csv', '--json', '--encoding', encoding, 'cat'], '\ufeffa,b\né,2\n')
  expect((await read('latin1')).stderr).toMatch(/^batch: .* says utf-8, which overrules --encoding.*\n$/)
  expect((await read('UTF8')).stderr).toBe('')
})

test('--ragged is advised with a warning where it would not fill rows up', async () => {
  const read = flags => batch(['--csv', ...flags, 'cat'], 'a,b,c\n1,2,3\n1,2\n1,2,3\n')
  expect((await read([])).stderr).toContain('would pass short rows on as they are')
  expect((await read(['--json'])).stderr).not.toContain('as they are')
})

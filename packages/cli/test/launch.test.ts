import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { batch, seq, sh, workspace } from './harness.js'

const NUL = Buffer.from([0])
const PARENT = sh('basename "$(ps -o comm= -p $PPID)"')
const THROUGH_SHELL = process.platform === 'linux' ? 'sh' : 'node'

test('any bytes reach the command as the same argument, and are never run', async () => {
  const traps = [
    "'",
    '"',
    '\\',
    '\n',
    ' ',
    '*',
    '~',
    '#',
    '$1',
    '!',
    '=',
    "';touch ran;'",
    '$(touch ran)',
    '`touch ran`',
    '\n>ran\n',
    'é',
    '\ufffd',
  ]
  const piece = fc.oneof(
    fc.constantFrom(...traps).map(text => Buffer.from(text)),
    fc.uint8Array({ min: 1, minLength: 1, maxLength: 4 }),
    // The bytes by which shells mark their own work.
    fc.constantFrom(1, 0x7f, 0x81, 0x82, 0x88, 0xff).map(byte => Buffer.from([byte])),
  )
  const argument = fc.array(piece, { minLength: 1, maxLength: 6 }).map(pieces => Buffer.concat(pieces))
  const { cwd, files } = workspace()
  const arrives = async (args, size, env) => {
    const input = Buffer.concat([Buffer.from('first'), ...args].flatMap(bytes => [bytes, NUL]))
    const { bytes, stderr } = await batch(
      ['-0', '--size', `${size}`, '--args', '--', 'printf', '%s\\0'],
      input,
      { cwd, env },
    )
    expect([bytes.toString('latin1'), stderr, files()]).toEqual([input.toString('latin1'), '', []])
  }
  const env = fc.constantFrom({}, { LC_ALL: 'C.UTF-8' }, { 'odd.name': '1' })
  const many = fc.array(argument, { minLength: 100, maxLength: 150 })
  await fc.assert(fc.asyncProperty(many, fc.integer({ min: 1, max: 9 }), env, arrives), {
    seed: 7,
    numRuns: 8,
    endOnFailure: true,
  })
})

test('bytes that are not UTF-8 fill a token, and show in a dry run', async () => {
  const input = Buffer.from('caf\xe9\n', 'latin1')
  const printed = async (...flags) =>
    (await batch([...flags, '-I', '{}', '--', 'echo', '{}/{}'], input)).bytes.toString('latin1')
  expect([await printed(), await printed('--dry-run')]).toEqual([
    'caf\xe9/caf\xe9\n',
    "echo 'caf\xe9/caf\xe9'\n",
  ])
})

test.each([
  [[], {}, [THROUGH_SHELL, THROUGH_SHELL]],
  [[], { BATCH_LAUNCH: 'shell' }, [THROUGH_SHELL, THROUGH_SHELL]],
  [[], { BATCH_LAUNCH: 'spawn' }, ['node', 'node']],
  [[], { BATCH_LAUNCH: 'shell', 'a-b': '1' }, ['node', 'node']],
  [['--timeout', '1m'], {}, ['node', 'node']],
])('with %j and %j, the parents are %j', async (flags, env, parents) => {
  const { stdout } = await batch(['--size', '1', ...flags, ...PARENT], seq(2), {
    env: { BATCH_LAUNCH: '', ...env },
  })
  expect(stdout.replaceAll('MainThread', 'node').trim().split('\n')).toEqual(parents)
})

test.each(['echo', 'cd', 'exit', 'if', 'a=b'])('a program called %s is run, and no built-in', async name => {
  const { cwd, write } = workspace()
  write(name, '#!/bin/sh\necho "mine $*"')
  chmodSync(join(cwd, name), 0o755)
  const env = { PATH: `${cwd}:${process.env.PATH}` }
  expect((await batch(['--size', '1', '--args', '--', name], seq(2), { env })).stdout).toBe(
    'mine 1\nmine 2\n',
  )
})

test.each([
  { IFS: 'x', PS1: "it's\n$(id)", ENV: '/dev/stdin', EMPTY: '' },
  { 'a.b': '1', OPTIND: 'x' },
])('the environment %j arrives as it is', async env => {
  const print = [
    '--',
    process.execPath,
    '-p',
    `JSON.stringify(process.env, ${JSON.stringify(Object.keys(env))})`,
  ]
  const { stdout } = await batch(['--size', '1', '--args', ...print], Buffer.from('a\nb\n\xff\n', 'latin1'), {
    env,
  })
  expect(stdout).toBe(`${JSON.stringify(env)}\n`.repeat(3))
})

test('a program that goes missing midway is exit 127', async () => {
  const { cwd, write } = workspace()
  write('once', '#!/bin/sh\n[ $BATCH_INDEX = 0 ] || rm "$0"')
  chmodSync(join(cwd, 'once'), 0o755)
  expect((await batch(['--size', '1', '--keep-going', '--', './once'], seq(4), { cwd })).code).toBe(127)
})

test('a command that kills its whole group fails only its own batch', async () => {
  const result = await batch(
    ['--size', '1', '--keep-going', ...sh('[ $BATCH_INDEX = 1 ] && kill -9 0; cat')],
    seq(4),
  )
  expect(result).toMatchObject({ code: 123, stdout: '1\n3\n4\n', stderr: expect.stringContaining('SIGKILL') })
})

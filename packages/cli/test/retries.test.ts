import { describe, expect, test } from 'vitest'
import { batch, isRunning, seq, sh, shell, workspace } from './harness.js'

/** Prints its batch, unless a line matches. */
const refusing = pattern => sh(`! grep -aq '${pattern}' /dev/stdin && cat /dev/stdin`)

test('a batch goes again until it succeeds, ahead of later ones', async () => {
  const result = await batch(
    ['-n', '2', '--retries', '2', '--retry-delay', '1ms', ...sh('[ $BATCH_ATTEMPT = 3 ] && cat')],
    seq(4),
  )
  expect(result).toMatchObject({ code: 0, stdout: seq(4), stderr: '' })
})

test('a missing command is not retried, bisected or blamed on the lines', async () => {
  const here = workspace()
  const flags = ['--retries', '9', '--retry-delay', '1h', '--bisect', '--failed', 'bad']
  expect((await batch([...flags, '--', 'no-such-command'], seq(4), here)).code).toBe(127)
  expect(here.read('bad')).toBe('')
})

test('--keep-going sends the rest and exits 123', async () => {
  const result = await batch(['-n', '2', '--keep-going', ...refusing('3')], seq(6))
  expect(result).toMatchObject({ code: 123, stdout: '1\n2\n5\n6\n' })
  expect(result.stderr).toContain('failed: lines 3-4')
})

test('--keep-going still ends when the reader leaves, though the command ignores SIGPIPE', async () => {
  const result = await shell(`yes | batch --keep-going -- sh -c 'trap "" PIPE; cat' 2>/dev/null | head -1`)
  expect(result).toMatchObject({ code: 0, stdout: 'y\n' })
})

test('--max-failures stops once it is passed, and the lines that passed it are saved', async () => {
  const here = workspace()
  const result = await batch(
    ['-n', '1', '--max-failures', '2', '--failed', 'bad', ...refusing('[2468]')],
    seq(9),
    here,
  )
  expect(result).toMatchObject({ code: 123, stdout: '1\n3\n5\n' })
  expect(result.stderr).toContain('--max-failures 2\nbatch: read but not sent: lines 7-9')
  expect(here.read('bad')).toBe('2\n4\n6\n')
})

test('--bisect finds the bad line in seven runs', async () => {
  const here = workspace()
  const result = await batch(['--bisect', '--failed', 'bad', '--log', 'log', ...refusing('5')], seq(8), here)
  expect(result).toMatchObject({ code: 123, stdout: seq(8).replace('5\n', '') })
  expect(here.read('bad')).toBe('5\n')
  expect(here.read('log').trim().split('\n')).toHaveLength(7)
})

describe('--failed', () => {
  test.each([
    ['id,name,email\n', 1],
    ['id,name\r\n', 123],
    ['id,name', 123],
  ])('headed %j, for input headed id,name, gives exit %i', async (text, code) => {
    const here = workspace()
    here.write('bad', text)
    expect((await batch(['--csv', '--failed', 'bad', '--', 'false'], 'id,name\n1,a\n', here)).code).toBe(code)
  })

  test('appends the exact bytes under one header, whatever the command got', async () => {
    const here = workspace()
    const input = Buffer.from('id\r\n\xff x\r\n"a"\r\nlast', 'latin1')
    const args = ['--header', '--json', '--failed', 'bad', '--', 'false']
    await batch(args, input, here)
    expect(here.read('bad', 'latin1')).toBe('id\r\n\xff x\r\n"a"\r\nlast\n')
    await batch(args, 'id\r\nmore\r\n', here)
    expect(here.read('bad', 'latin1')).toBe('id\r\n\xff x\r\n"a"\r\nlast\nmore\r\n')
    expect(await batch(args, 'name\nx\n', here)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('header'),
    })
  })

  test('does not join a line to an unfinished one', async () => {
    const here = workspace()
    here.write('bad', 'old')
    await batch(['--failed', 'bad', '--', 'false'], 'new\n', here)
    expect(here.read('bad')).toBe('old\nnew\n')
  })

  test('takes a line that no batch can hold', async () => {
    const here = workspace()
    const result = await batch(['--bytes', '4', '--failed', 'bad', '--', 'cat'], 'a\ntoo long\nb\n', here)
    expect(result).toMatchObject({
      code: 123,
      stdout: 'a\nb\n',
      stderr: expect.stringContaining('line 2 takes 9 bytes'),
    })
    expect(here.read('bad')).toBe('too long\n')
  })

  test.each([
    ['no/such/folder', '', 'no such file'],
    ['/dev/full', '1\n', 'no space left'],
  ])('stops the run where %s cannot be written', async (path, stdout, why) => {
    const result = await batch(['-n', '1', '--failed', path, ...sh('cat; false')], seq(3), workspace())
    expect(result).toMatchObject({
      code: 1,
      stdout,
      stderr: expect.stringContaining(`cannot write ${path}: ${why}`),
    })
  })

  test('may not be the input', async () => {
    const here = workspace()
    here.write('bad', 'a\n')
    expect(await shell('batch --failed ./bad -- false < bad', here)).toMatchObject({ code: 2 })
  })
})

describe.each(['1', '2'])('--timeout with -j %s', j => {
  test.each([
    ['', 'obeys TERM'],
    ['trap "" TERM;', 'ignores TERM'],
  ])('ends a command and its child (%s %s)', async trap => {
    const here = workspace()
    const script = `${trap} sleep 100 & echo $! > child; echo $$ > parent; wait`
    const result = await batch(['-j', j, '--timeout', '500ms', ...sh(script)], 'a\n', here)
    expect(result).toMatchObject({ code: 123, stderr: expect.stringContaining('timed out after 500 ms') })
    expect([isRunning(here.read('parent')), isRunning(here.read('child'))]).toEqual([false, false])
  })

  test('fails a command that answers TERM with success, and retries it', async () => {
    const script = 'trap "exit 0" TERM; [ $BATCH_ATTEMPT = 2 ] && exec cat; sleep 100 & wait'
    expect(
      await batch(['-j', j, '--timeout', '500ms', '--retries', '1', ...sh(script)], 'a\n'),
    ).toMatchObject({ code: 0, stdout: 'a\n' })
  })
})

import { expect, test, vi } from 'vitest'
import { describeWith, program } from '../../../testing/services.js'
import { batch, isRunning, SOON, seq, sh, start, terminal, workspace } from './harness.js'

const WAIT_FOR_GO = 'touch started; until [ -e go ]; do sleep 0.02; done'

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s sends the whole lines that were read, saves the checkpoint and exits %i', async (signal, code) => {
  const here = workspace()
  const run = start(['-n', '2', '--checkpoint', 'cp', ...sh(`${WAIT_FOR_GO}; cat`)], here)
  run.child.stdin.write(`${seq(7)}8`)
  await vi.waitFor(() => expect(here.files()).toContain('started'), SOON)
  run.child.kill(signal)
  await vi.waitFor(() => expect(run.stderr()).toContain('signal again'), SOON)
  here.write('go', '')
  expect(await run.result).toMatchObject({
    code,
    stdout: seq(7),
    stderr: expect.stringContaining('after line 7 was not sent'),
  })
  expect(here.tempFiles()).toEqual([])
  expect((await batch(['--checkpoint', 'cp', '--', 'cat'], seq(9), here)).stdout).toBe('8\n9\n')
})

test('little is read ahead of a slow command', async () => {
  const here = workspace()
  const run = start(['-n', '500', ...sh(`${WAIT_FOR_GO}; cat`)], here)
  run.child.stdin.write(seq(100_000))
  await vi.waitFor(() => expect(here.files()).toContain('started'), SOON)
  run.child.kill('SIGINT')
  await vi.waitFor(() => expect(run.stderr()).toContain('signal again'), SOON)
  here.write('go', '')
  const { stdout } = await run.result
  expect(stdout).toBe(seq(stdout.split('\n').length - 1))
  expect(stdout.length).toBeLessThan(20_000)
})

test.each([[[]], [['-j', '2', '--file']]])(
  'a second signal ends the commands, and leaves nothing behind: %j',
  async flags => {
    const here = workspace()
    const args = ['-n', '1', '--checkpoint', 'cp', '--failed', 'bad', '--retries', '3', ...flags]
    const run = start([...args, ...sh('sleep 100 & echo $! >> pids; wait')], here)
    run.child.stdin.write(seq(3))
    await vi.waitFor(() => expect(here.read('pids')).toContain('\n'), SOON)
    run.child.kill('SIGTERM')
    await vi.waitFor(() => expect(run.stderr()).toContain('signal again'), SOON)
    run.child.kill('SIGTERM')
    expect(await run.result).toMatchObject({
      code: 143,
      stderr: expect.stringMatching(/failed: lines? 1.*\n.*not sent: .*3/),
    })
    expect(here.read('pids').trim().split('\n').filter(isRunning)).toEqual([])
    expect([here.tempFiles(), here.read('bad'), JSON.parse(here.read('cp')).lines]).toEqual([[], '', 0])
  },
)

await describeWith(program('script'), () => {
  test.each([
    ['', seq(2), true],
    ['--every 1h', seq(3), false],
  ])(
    'Ctrl-C in a terminal ends the producer, and lets the running command finish: %j',
    async (flags, sent, isNamed) => {
      const here = workspace()
      const run = terminal(
        `{ seq 3; printf cut; sleep 100; } | batch -n 2 ${flags} -- sh -c '${WAIT_FOR_GO}; cat >> out'`,
        here,
      )
      await vi.waitFor(() => expect(here.files()).toContain('started'), SOON)
      run.child.stdin.write('\x03')
      await vi.waitFor(() => expect(run.stdout()).toContain('signal again'), SOON)
      here.write('go', '')
      expect((await run.result).code).toBe(130)
      expect(here.read('out')).toBe(sent)
      expect(run.stdout().includes('read but not sent: line 3')).toBe(isNamed)
    },
  )

  test('lines can be typed', async () => {
    const here = workspace()
    const run = terminal(`batch -- sh -c 'cat > out'`, here)
    await vi.waitFor(() => expect(run.stdout()).toContain('Ctrl-D'), SOON)
    run.child.stdin.write('a\nb\n\x04')
    expect([(await run.result).code, here.read('out')]).toEqual([0, 'a\nb\n'])
  })
})

test.each([
  ['--rate 1/h', 'cat', '1\n'],
  ['--rate 1/h --bisect --failed bad -n 3', 'cat; false', seq(3)],
])('under a checkpoint of a file, a signal starts nothing new: %s', async (flags, script, sent) => {
  const here = workspace()
  here.write('in', seq(3))
  const args = ['-a', 'in', '-n', '1', '--checkpoint', 'cp']
  const run = start([...args, ...flags.split(' '), ...sh(script)], here)
  await vi.waitFor(() => expect(run.stdout()).toBe(sent), SOON)
  run.child.kill('SIGTERM')
  expect(await run.result).toMatchObject({ code: 143, stdout: sent })
  const { stdout } = await batch([...args, '--', 'cat'], '', here)
  expect(stdout).toBe(script === 'cat' ? seq(3, 2) : seq(3))
})

test('a stop that must send what a pipe gave says what slows it', async () => {
  const run = start(['-n', '1', '--rate', '1/h', '--', 'cat'])
  run.child.stdin.write(seq(3))
  await vi.waitFor(() => expect(run.stdout()).toBe('1\n'), SOON)
  run.child.kill('SIGTERM')
  await vi.waitFor(() => expect(run.stderr()).toContain('are sent, under --rate'), SOON)
})

test('SIGUSR1 opens no debugger', async () => {
  const run = start(['-n', '1', '--', 'cat'])
  run.child.stdin.write('1\n')
  await vi.waitFor(() => expect(run.stdout()).toBe('1\n'), SOON)
  run.child.kill('SIGUSR1')
  run.child.stdin.end('2\n')
  expect(await run.result).toMatchObject({ code: 0, stdout: seq(2), stderr: '' })
})

import { expect, test } from 'vitest'
import { describeWith, program } from '../../../testing/services.js'
import { batch, seq, sh, terminal, workspace } from './harness.js'

test('--stats sums up, and --log has a line for each attempt', async () => {
  const here = workspace()
  const flags = ['-n', '2', '--stats', '--log', 'log', '--retries', '1', '--retry-delay', '0ms']
  const { stderr } = await batch([...flags, ...sh('exit $((BATCH_INDEX * 3))')], seq(3), here)
  expect(stderr).toContain('3 lines in 2 batches: 2 delivered, 1 failed, 1 retry')
  expect(
    here
      .read('log')
      .trim()
      .split('\n')
      .map(line => JSON.parse(line)),
  ).toMatchObject([
    { index: 0, attempt: 1, lines: 2, firstLine: 1, lastLine: 2, bytes: 4, reason: 'size', status: 0 },
    { index: 1, attempt: 1, reason: 'end', status: 3, error: 'sh exited with status 3' },
    { index: 1, attempt: 2, duration: expect.any(Number) },
  ])
})

test('--progress writes plain lines where stderr is no terminal', async () => {
  const result = await batch(['--progress', '--', 'cat'], seq(250))
  expect(result).toMatchObject({
    stdout: seq(250),
    stderr: expect.stringMatching(/^250 lines {2}3 batches {2}[\d,]+\/s {2}0 failed\n$/),
  })
})

/** What is left on the screen once each erased line is gone. */
const screen = output => output.split('\r\n').map(line => line.split('\r\x1b[K').at(-1))

await describeWith(program('script'), () => {
  test('--progress draws a bar for a file, and leaves the output whole', async () => {
    const here = workspace()
    here.write('in', seq(4))
    const { stdout } = await terminal(`batch --progress -n 1 -- sh -c 'printf a; sleep 0.25; cat' < in`, here)
      .result
    expect(stdout).toMatch(/2 lines.*\[#{8}-{8}] 50% {2}\d+s left/)
    expect(screen(stdout)).toEqual(['a1', 'a2', 'a3', 'a4', expect.stringMatching(/^4 lines.*100%$/), ''])
  })

  test.each([
    ['', true],
    ['1', false],
  ])('with NO_COLOR=%j, failures in colour: %s', async (NO_COLOR, coloured) => {
    const { stdout } = await terminal('seq 2 | batch --progress -- false', { env: { NO_COLOR } }).result
    expect([stdout.includes('2 failed'), stdout.includes('\x1b[31m')]).toEqual([true, coloured])
  })
})

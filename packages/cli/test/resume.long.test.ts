import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { batch, SOON, seq, sh, start, workspace } from './harness.js'

test.each([
  ['one at a time', [], 10],
  ['-j 3', ['-j', '3'], Infinity],
  ['-j 3 --key', ['-j', '3', '--key', '.$'], Infinity],
])('kill -9 at random moments skips nothing: %s', async (_, flags, mostRepeats) => {
  const here = workspace()
  const args = ['-n', '10', '--checkpoint', 'cp', ...flags, ...sh('cat >> out; sleep 0.01')]
  const moments = fc.sample(fc.noBias(fc.nat(60)), { seed: 4, numRuns: 5 })
  for (const moment of moments) {
    const before = here.read('out').length
    const { child, result } = start(args, here)
    child.stdin.write(seq(1500))
    await vi.waitFor(
      () => expect(here.read('out').length > before || before >= seq(1500).length).toBe(true),
      SOON,
    )
    await sleep(moment)
    child.kill('SIGKILL')
    await result
  }
  expect((await batch(args, seq(1500), here)).code).toBe(0)
  const sent = here.read('out').trim().split('\n')
  expect([...new Set(sent)].sort((a, b) => a - b).join('\n')).toBe(seq(1500).trim())
  expect(sent.length - 1500).toBeLessThanOrEqual(Math.min(mostRepeats * moments.length, 1500))
})

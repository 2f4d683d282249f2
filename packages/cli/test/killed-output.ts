import { setTimeout as sleep } from 'node:timers/promises'
import { expect, vi } from 'vitest'
import { SOON, seq, sh, start, workspace } from './harness.js'

const LINES = 1000
const isBad = line => line.endsWith('77')

/** What the file holds before the first run, and then the lines that do not fail. */
export const EXPECTED = `earlier\n${seq(LINES).replace(/^\d*77\n/gm, '')}`

/** Prints its lines, takes an uneven time, and fails if one ends in 77. */
export const UNEVEN = sh(
  'all=$(cat); echo "$all"; sleep 0.0$((BATCH_INDEX % 3)); ! echo "$all" | grep -q "77$"',
)

/** Kills a run each time that it has added to the file `out`, and then lets one finish. Resolves to that file's text. */
export async function outputAfterKills(flags, kills) {
  const here = workspace()
  here.write('in', seq(LINES))
  here.write('out', 'earlier\n')
  const args = ['-n', '10', '--bisect', '--failed', 'failed', '--output', 'out', ...flags]
  const isComplete = () => here.read('out').includes(`${LINES}`)
  for (let kill = 0; kill < kills && !isComplete(); kill++) {
    const before = here.read('out').length
    const { child, result } = start(args, here)
    await vi.waitFor(() => expect(here.read('out').length).toBeGreaterThan(before), { ...SOON, interval: 1 })
    if (kill % 2) await sleep((kill * 7) % 30)
    child.kill('SIGKILL')
    await result
  }
  const { child, result } = start(args, here)
  if (flags.includes('--follow')) {
    await vi.waitFor(() => expect(isComplete()).toBe(true), SOON)
    child.kill('SIGTERM')
  }
  await result
  expect(new Set(here.read('failed').trim().split('\n'))).toEqual(
    new Set(seq(LINES).split('\n').filter(isBad)),
  )
  return here.read('out')
}

import { expect, test } from 'vitest'
import { EXPECTED, outputAfterKills, UNEVEN } from './killed-output.js'

test.each([
  '-a in',
  '-a in -j 8',
  '-a in -j 3 --keep-order --retries 1 --retry-delay 1ms',
  '-a in -j auto',
  '--follow in -j 4 --wait-out 0',
])('after many kills, the file has the output of each line once, in order: %s', async flags => {
  expect(await outputAfterKills([...flags.split(' '), '--checkpoint', 'cp', ...UNEVEN], 25)).toBe(EXPECTED)
})

test('after many kills, a spool has given the output of each line at least once', async () => {
  const flags = ['--follow', 'in', '--spool', 'spool', '-j', '4', '--wait-out', '0', ...UNEVEN]
  const output = await outputAfterKills(flags, 25)
  expect(new Set(output.split('\n'))).toEqual(new Set(EXPECTED.split('\n')))
})

import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { EXPECTED, outputAfterKills, UNEVEN } from './killed-output.js'
import { serve } from './server.js'

test.each([
  '-a in',
  '-a in -j 8',
  '-a in -j 3 --keep-order --retries 1 --retry-delay 1ms',
  '-a in -j auto',
  '--follow in -j 4 --wait-out 0',
])('after many kills, the file has the output of each line once, in order: %s', async flags => {
  expect(await outputAfterKills([...flags.split(' '), '--checkpoint', 'cp', ...UNEVEN], 25)).toBe(EXPECTED)
})

test('after many kills, the file has each result once, in order', async () => {
  const { url } = await serve(async ({ body }, count) => {
    const items = JSON.parse(body)
    await sleep((count % 3) * 10)
    return items.some(item => item % 100 === 77) ? 400 : [200, JSON.stringify(items.map(item => -item))]
  })
  const flags = ['-a', 'in', '--jsonl', '-j', '4', '--checkpoint', 'cp', '--results', '.', '--post', url]
  expect(await outputAfterKills(flags, 25)).toBe(EXPECTED.replace(/\d+/g, '{"input":$&,"result":-$&}'))
})

test('after many kills, a spool has given the output of each line at least once', async () => {
  const flags = ['--follow', 'in', '--spool', 'spool', '-j', '4', '--wait-out', '0', ...UNEVEN]
  const output = await outputAfterKills(flags, 25)
  expect(new Set(output.split('\n'))).toEqual(new Set(EXPECTED.split('\n')))
})

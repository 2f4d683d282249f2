import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { batch, seq, sh, start, tempFolder } from './harness.js'

test('the first failed batch stops the run, and every line is accounted for', async () => {
  const result = await batch(['-n', '2', ...sh('cat; [ $BATCH_INDEX != 1 ] || exit 7')], seq(20))
  expect(result).toMatchObject({ code: 123, stdout: seq(4) })
  expect(result.stderr).toContain(
    'batch: sh exited with status 7\nbatch: failed: lines 3-4\nbatch: read but not sent: lines 5-20\n',
  )
})

test('a failure ends the run though the producer is silent', async () => {
  const { child, result } = start(['-n', '1', '--', 'false'])
  child.stdin.write('a\n')
  expect((await result).code).toBe(123)
})

test('running commands finish before a failure is reported', async () => {
  const result = await batch(
    ['-n', '1', '-j', '2', '--args', ...sh('[ $1 = 2 ] && sleep 0.3 && echo done')],
    seq(2),
  )
  expect(result).toMatchObject({ code: 123, stdout: 'done\n' })
  expect(result.stderr).toContain('failed: line 1\n')
})

test('a command killed by a signal has failed', async () => {
  const { code, stderr } = await batch(sh('kill -9 $$'), 'a\n')
  expect(code).toBe(123)
  expect(stderr).toMatch(/sh (was|exited with status 137, as if) killed by SIGKILL/)
})

test.each(['1', '2'])('with -j %s, a missing command is 127 and one that cannot run is 126', async j => {
  const missing = await batch(['-j', j, '--', 'no-such-command'], 'a\n')
  expect(missing.code).toBe(127)
  expect(missing.stderr).toMatch(/^batch: no-such-command: command not found\n/)

  const path = join(tempFolder(), 'script')
  writeFileSync(path, '#!/bin/sh\n', { mode: 0o644 })
  const forbidden = await batch(['-j', j, '--', path], 'a\n')
  expect(forbidden.code).toBe(126)
  expect(forbidden.stderr).toContain('permission denied')
})

test("a command's own 127 is an ordinary failure", async () => {
  expect((await batch(sh('exit 127'), 'a\n')).code).toBe(123)
})

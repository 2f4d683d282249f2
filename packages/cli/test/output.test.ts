import { readdirSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { batch, seq, sh, shell, tempFolder } from './harness.js'

describe.each(['1', '3'])('with -j %s', j => {
  test('a command may read only part of a large batch', async () => {
    const input = `${'x'.repeat(999)}\n`.repeat(20_000)
    const result = await batch(['-j', j, '-n', '10000', ...sh('head -1 | cut -c1')], input)
    expect(result).toMatchObject({ code: 0, stdout: 'x\nx\n', stderr: '' })
  })

  test('a command may open /dev/stdin, /dev/stdout and /dev/stderr', async () => {
    const script = 'cat /dev/stdin > /dev/stdout; echo b > /dev/stdout; echo c > /dev/stderr'
    expect((await shell(`echo a | batch -j ${j} -- sh -c '${script}' 2>&1 | cat`)).stdout).toBe('a\nb\nc\n')
  })

  test('it ends quietly when its reader leaves', async () => {
    const result = await shell(`yes | batch -j ${j} -- cat | head -1; echo \${PIPESTATUS[1]}`)
    expect(result).toMatchObject({ stdout: 'y\n141\n', stderr: '' })
  })

  test('all output reaches a slow reader', async () => {
    const script = `yes 123456789 | head -500000 | batch -j ${j} -n 100000 -- cat | (sleep 1; echo $(wc -c))`
    expect((await shell(script)).stdout).toBe('5000000\n')
  })

  test('no temporary file is left', async () => {
    const TMPDIR = tempFolder()
    expect((await batch(['-j', j, '-n', '1', '--', 'cat'], seq(5), { env: { TMPDIR } })).code).toBe(0)
    expect(readdirSync(TMPDIR)).toEqual([])
  })
})

test('the outputs of two batches never interleave', async () => {
  const script = 'for i in 1 2 3; do yes $1 | head -100000; echo $1 >&2; sleep 0.02; done'
  const { stdout, stderr } = await batch(['-j', '4', '-n', '1', '--args', ...sh(script)], seq(4))
  const runs = text => text.split('\n').filter((line, at, all) => line && line !== all[at - 1])
  expect(runs(stdout).sort()).toEqual(['1', '2', '3', '4'])
  expect(runs(stderr)).toEqual(runs(stdout))
  expect(stdout.length).toBe(4 * 3 * 200_000)
})

test.runIf(process.platform === 'linux')('output that cannot be written is an error', async () => {
  const { code, stderr } = await shell('seq 5 | batch -j 2 -- cat > /dev/full')
  expect(code).toBe(1)
  expect(stderr).toContain('cannot write the output: no space left on device')
})

test('a temporary folder that cannot be used is named', async () => {
  const { code, stderr } = await batch(['--', 'cat'], 'a\n', { env: { TMPDIR: '/no/such/folder' } })
  expect(code).toBe(1)
  expect(stderr).toContain('cannot write a temporary file in /no/such/folder')
})

test('--dry-run shows what would run', async () => {
  expect((await batch(['--dry-run', '-n', '2', '--args', '--', 'rm'], "a\nit's\nb c\n")).stdout).toBe(
    "rm a 'it'\\''s'\nrm 'b c'\n",
  )
  expect((await batch(['--dry-run', '-n', '2', '--', 'wc', '-l'], seq(3))).stdout).toBe(
    'wc -l  # lines 1-2 on stdin\nwc -l  # line 3 on stdin\n',
  )
})

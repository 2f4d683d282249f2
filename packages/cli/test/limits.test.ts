import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { batch, JOIN, SOON, seq, sh, shell, start, tempFolder } from './harness.js'

const COUNT = sh('echo $(wc -l)')

test('cuts at --size, and sends the rest at the end', async () => {
  const result = await batch(['--size', '100', '--every', '1m', ...COUNT], seq(250))
  expect(result).toMatchObject({ code: 0, stdout: '100\n100\n50\n', stderr: '' })
})

test('sends 100 lines at a time when no limit is given, and more under another limit', async () => {
  expect((await batch(COUNT, seq(150))).stdout).toBe('100\n50\n')
  expect((await batch(['--args', ...sh('echo $#')], seq(150))).stdout).toBe('100\n50\n')
  expect((await batch(['--every', '1m', ...COUNT], seq(150))).stdout).toBe('150\n')
})

test('runs nothing on empty input', async () => {
  expect(await batch(sh('echo ran'))).toMatchObject({ code: 0, stdout: '', stderr: '' })
})

test.each(['--every', '--idle'])('%s sends lines while the producer is silent', async flag => {
  const { child, stdout, result } = start([flag, '200ms', ...JOIN])
  child.stdin.write('a\nb\nc\n')
  await expect.poll(stdout, SOON).toBe('a b c\n')
  child.stdin.end('d\n')
  expect(await result).toMatchObject({ code: 0, stdout: 'a b c\nd\n' })
})

test('--bytes counts delimiters, the one added to the last line too', async () => {
  expect((await batch(['--bytes', '6', ...JOIN], 'é\nbb\nc\nd\nee')).stdout).toBe('é bb\nc d\nee\n')
})

test('a line over --bytes is named, after the lines before it are sent', async () => {
  const result = await batch(['--bytes', '4', ...JOIN], 'a\nlong\nb\n')
  expect(result).toMatchObject({ code: 1, stdout: 'a\n' })
  expect(result.stderr).toContain('line 2 takes 5 bytes, over --bytes 4')
  expect(result.stderr).toContain('read but not sent: line 3')
})

test('the command learns BATCH_INDEX and BATCH_SIZE', async () => {
  const { stdout } = await batch(['-n', '2', ...sh('echo $BATCH_INDEX $BATCH_SIZE $MINE')], seq(3), {
    env: { MINE: 'kept' },
  })
  expect(stdout).toBe('0 2 kept\n1 1 kept\n')
})

test('-j runs that many commands at once, and no more', async () => {
  const cwd = tempFolder()
  const script = 'echo + >> log; until [ $(grep -c + log) -ge 3 ]; do sleep 0.02; done; echo - >> log'
  expect((await batch(['-n', '1', '-j', '3', ...sh(script)], seq(9), { cwd })).code).toBe(0)
  let running = 0
  const signs = readFileSync(join(cwd, 'log'), 'utf8').trim().split('\n')
  expect(Math.max(...signs.map(sign => (running += sign === '+' ? 1 : -1)))).toBe(3)
})

test('a command that takes its time stops the reading', async () => {
  const { stderr } = await shell(`yes | batch -- sh -c 'sleep 0.5; exit 1'`)
  expect(Number(/after line (\d+)/.exec(stderr)[1])).toBeLessThan(200_000)
})

test('NODE_DEBUG=batch says why each batch closed', async () => {
  const { stderr } = await batch(['-n', '2', '--', 'true'], seq(3), { env: { NODE_DEBUG: 'batch' } })
  expect(stderr).toMatch(/batch 0: 2 items, closed by size\n.*batch 1: 1 items, closed by end/)
})

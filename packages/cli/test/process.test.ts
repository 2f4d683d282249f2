import { spawnSync } from 'node:child_process'
import { expect, test, vi } from 'vitest'
import { batch, SOON, seq, sh, shell, start, terminal, workspace } from './harness.js'

const onLinux = test.runIf(process.platform === 'linux')

onLinux.each(['| cat', ''])('exit 141 is an ordinary failure while the reader %j is there', async reader => {
  const { stdout, stderr } = await shell(`echo a | batch --retries 1 --shell 'echo try; exit 141' ${reader}`)
  expect([stdout, stderr]).toEqual(['try\ntry\n', expect.stringContaining('status 141')])
})

onLinux('a variable that is not UTF-8 arrives unchanged', async () => {
  const { bytes } = await shell(`seq 2 | V=$'\\xe9 \\'\\n' batch -n1 printenv V`)
  expect(bytes.toString('latin1')).toBe("\xe9 '\n\n".repeat(2))
})

onLinux('a fixed argument that is not UTF-8 is refused', async () => {
  const result = await shell(`seq 2 | batch echo $'caf\\xe9'`)
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('not UTF-8') })
})

onLinux('descriptors above stderr are inherited', async () => {
  const script = `printf 'a\\nb\\n' | batch -n1 --args -- bash -c 'echo $0 >&3; echo $0 >&40' 3>&1 40>&2`
  expect(await shell(script)).toMatchObject({ code: 0, stdout: 'a\nb\n', stderr: 'a\nb\n' })
})

test('-t prints each command', async () => {
  const { stderr } = await batch(['-t', '-n', '2', '--args', 'echo'], 'a\nb c\nd\n')
  expect(stderr).toBe("echo a 'b c'\necho d\n")
})

test('a command knows its first line and its slot', async () => {
  const { stdout } = await batch(
    ['-n', '2', '-j', '2', '-k', ...sh('echo $BATCH_FIRST_LINE $BATCH_SLOT')],
    seq(6),
  )
  expect(stdout).toMatch(/^1 0\n3 1\n5 [01]\n$/)
})

test('--line-buffer prints whole lines while the command runs', async () => {
  const { cwd, write } = workspace()
  const script = 'printf "one\\ntw"; until [ -e go ]; do sleep 0.02; done; printf "o\\nend"'
  const run = start(['-j', '2', '--line-buffer', ...sh(script)], { cwd })
  run.child.stdin.end('a\n')
  await vi.waitFor(() => expect(run.stdout()).toBe('one\n'), SOON).finally(() => write('go', ''))
  expect((await run.result).stdout).toBe('one\ntwo\nend')
})

onLinux('-o lets the command ask at the terminal', async () => {
  const run = terminal(
    `echo a | batch -o --args -- sh -c 'echo ask >/dev/tty; read answer; echo "$0=$answer"'`,
  )
  await vi.waitFor(() => expect(run.stdout()).toContain('ask'), SOON)
  run.child.stdin.write('yes\n')
  expect((await run.result).stdout).toContain('a=yes')
})

onLinux('Ctrl-Z stops the command, and fg continues it', async () => {
  const { cwd, read, write } = workspace()
  write('wait.sh', 'echo $$ > pid; exec sed q go')
  spawnSync('mkfifo', ['go'], { cwd })
  const run = terminal('set -m; echo a | batch sh wait.sh; read; echo finished > go & fg %1', { cwd })
  const state = () => spawnSync('ps', ['-o', 'stat=', '-p', read('pid').trim()], { encoding: 'utf8' }).stdout
  await vi.waitFor(() => expect(state()).toMatch(/^S/), SOON)
  run.child.stdin.write('\x1a')
  await vi.waitFor(() => expect(state()).toMatch(/^T/), SOON)
  run.child.stdin.write('\n')
  expect(await run.result).toMatchObject({ code: 0, stdout: expect.stringMatching(/^finished/m) })
})

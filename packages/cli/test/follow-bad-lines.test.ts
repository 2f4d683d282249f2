import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { batch, SOON, start, workspace } from './harness.js'

const FOLLOW = ['--follow', 'app.log', '--every', '10ms']
const FAILED = ['--max-line', '8', '--failed', 'failed']

/** Follows the log until `isDone` says so, and then stops cleanly. */
async function follow(space, flags, isDone) {
  const run = start([...FOLLOW, ...flags, '--', 'cat'], space)
  await vi.waitFor(() => expect(isDone(run.stdout()), run.stderr()).toBe(true), SOON)
  run.child.kill('SIGTERM')
  return run.result
}

const hasEnd = stdout => stdout.includes('end')

describe.each(['--checkpoint', '--spool'])('a followed log with %s', keeper => {
  it('fails a line over --max-line alone, and keeps its start', async () => {
    const space = workspace()
    space.write('app.log', `12345678\n123456789\na\n${'x'.repeat(3_000_000)}\nend\n`)
    const { stdout, stderr } = await follow(space, [keeper, 'kept', ...FAILED], hasEnd)
    expect([stdout, space.read('failed')]).toEqual(['12345678\na\nend\n', '12345678\nxxxxxxxx\n'])
    expect(stderr).toContain('line 4 of app.log is longer than --max-line (8 bytes) and has been cut there')
  })

  it.each([[[]], [['--record-start', '^e']]])(
    'neither sends nor fails the rest of a long line after a restart, given %j',
    async more => {
      const space = workspace()
      const flags = [keeper, 'kept', ...FAILED, ...more]
      space.write('app.log', 'x'.repeat(100))
      await follow(space, flags, () => !!space.read('failed'))
      appendFileSync(join(space.cwd, 'app.log'), 'rest\nend\n')
      const { stdout } = await follow(space, flags, hasEnd)
      expect([stdout, space.read('failed')]).toEqual(['end\n', 'xxxxxxxx\n'])
    },
  )

  it('names and skips a long line without --failed', async () => {
    const space = workspace()
    space.write('app.log', 'a\n123456789\nend\n')
    const { stdout, stderr } = await follow(space, [keeper, 'kept', '--max-line', '8'], hasEnd)
    expect(stdout).toBe('a\nend\n')
    expect(stderr).toMatch(/line 2 of app.log is longer than --max-line .* skipped/)
  })

  it('keeps all lines of a record over --max-line, and sends the last record after a silence', async () => {
    const space = workspace()
    const long = `2\n${' at\n'.repeat(9)}`
    space.write('app.log', `1\n a\n${long}3\n end\n`)
    const { stdout } = await follow(space, [keeper, 'kept', ...FAILED, '--record-start', '^\\d'], hasEnd)
    expect([stdout, space.read('failed')]).toEqual(['1\n a\n3\n end\n', long])
  })

  it.each([
    ['--jsonl', 'not json'],
    ['--bytes=8', 'far too long'],
  ])('stops at a line that %s refuses, and says how to get past it', async (flag, line) => {
    const space = workspace()
    space.write('app.log', `1\n${line}\n"end"\n`)
    const stopped = await batch([...FOLLOW, keeper, 'kept', flag, '--', 'cat'], '', space)
    expect(stopped.stderr).toMatch(/line 2 of app.log.*add --failed FILE/s)
    const { stdout } = await follow(space, [keeper, 'kept', flag, '--failed', 'failed'], hasEnd)
    expect([stdout.includes('1'), space.read('failed')]).toEqual([false, `${line}\n`])
  })
})

describe('a followed log', () => {
  it('fails all of a record of --record-lines that has a long line', async () => {
    const space = workspace()
    space.write('app.log', '123456789\nb\nc\n123456789\ne\nend\n')
    const { stdout } = await follow(space, [...FAILED, '--record-lines', '2'], hasEnd)
    expect([stdout, space.read('failed')]).toEqual(['e\nend\n', '12345678\nc\n12345678\n'])
  })

  it('refuses to go on past failed lines that would hold its place back for ever', async () => {
    const args = [...FOLLOW, '--checkpoint', 'kept', '--keep-going', '--', 'cat']
    const { stderr, code } = await batch(args, '', workspace())
    expect([code, stderr]).toEqual([2, expect.stringContaining('needs --failed FILE')])
  })
})

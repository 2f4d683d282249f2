import { describe, expect, it, vi } from 'vitest'
import { batch, SOON, sh, start, workspace } from './harness.js'

const START = ['--record-start', '^\\d']
const AS_JSON = ['--json', ...sh('cat; echo')]
const recordsIn = stdout => stdout.split('\n').filter(Boolean).flatMap(JSON.parse)

describe('--record-start', () => {
  it('cuts before each line that matches, and takes what stands before the first for a record', async () => {
    const { stdout, code } = await batch([...START, ...AS_JSON], 'a\nb\n1\n c\n\n d\n2\n3\n é')
    expect([recordsIn(stdout), code]).toEqual([['a\nb', '1\n c\n\n d', '2', '3\n é'], 0])
  })

  it('counts a record as one line, and numbers it by its first', async () => {
    const args = [...START, '-n', '2', ...sh('echo $BATCH_FIRST_LINE $BATCH_SIZE $(cat)')]
    expect((await batch(args, '1\na\n2\nb\n3\nc\n4\n5\n')).stdout).toBe('1 2 1 a 2 b\n5 2 3 c 4\n8 1 5\n')
  })

  it('matches the text of a line, without its CRLF', async () => {
    const { stdout } = await batch(['--record-start', '^é$', ...AS_JSON], 'é\r\na\r\né\r\n')
    expect(recordsIn(stdout)).toEqual(['é\r\na', 'é'])
  })

  it('keeps records whole across many buffers', async () => {
    const records = Array.from({ length: 40_000 }, (_, i) => `${i}${`\n at ${'x'.repeat(40)}`.repeat(i % 5)}`)
    const { stdout } = await batch([...START, '-n', '5000', ...AS_JSON], records.join('\n'))
    expect(recordsIn(stdout)).toEqual(records)
  })

  it('never joins the lines of two files', async () => {
    const space = workspace()
    space.write('a', '1\n a')
    space.write('b', ' b\n2\n')
    const { stdout } = await batch([...START, '-a', 'a', '-a', 'b', ...AS_JSON], '', space)
    expect(recordsIn(stdout)).toEqual(['1\n a', ' b', '2'])
  })

  it('closes the last record after a silence under a deadline, and reads on', async () => {
    const run = start([...START, '--every', '10ms', ...AS_JSON])
    run.child.stdin.write('1\n a\n')
    await vi.waitFor(() => expect(run.stdout()).toBe('["1\\n a"]\n'), SOON)
    run.child.stdin.end(' b\n2\n')
    expect(recordsIn((await run.result).stdout)).toEqual(['1\n a', ' b', '2'])
  })

  it('sends the open record of a pipe on a signal', async () => {
    const run = start([...START, '-n', '1', ...AS_JSON])
    run.child.stdin.write('1\n2\n a\n')
    await vi.waitFor(() => expect(run.stdout()).toBe('["1"]\n'), SOON)
    run.child.kill('SIGTERM')
    expect(recordsIn((await run.result).stdout)).toEqual(['1', '2\n a'])
  })

  it('ends the run at a record over --max-line, once those before it are sent', async () => {
    const { stdout, stderr, code } = await batch(
      [...START, '--max-line', '8', ...AS_JSON],
      '1\n a\n2\n bbb\n ccc\n3\n',
    )
    expect([recordsIn(stdout), code]).toEqual([['1\n a'], 1])
    expect(stderr).toContain('the record that starts on line 3 is longer than --max-line (8 bytes)')
  })

  it('goes on from a checkpoint at the record that failed', async () => {
    const space = workspace()
    const args = [...START, '-n', '1', '--checkpoint', 'place']
    await batch([...args, ...sh('grep -q 1')], '1\n a\n2\n b\n3\n', space)
    const { stdout } = await batch([...args, ...AS_JSON], '1\n a\n2\n b\n3\n', space)
    expect(recordsIn(stdout)).toEqual(['2\n b', '3'])
  })

  it('keeps records whole in a spool, which a run without the flag is refused', async () => {
    const space = workspace()
    await batch([...START, '--spool', 'spool', '--', 'false'], '1\n a\n2\n3\n b\n c\n', space)
    const refused = await batch(['--spool', 'spool', ...AS_JSON], '', space)
    expect(refused.stderr).toContain("were read with --record-start '^\\d'")
    const { stdout } = await batch([...START, '--spool', 'spool', ...AS_JSON], '', space)
    expect(recordsIn(stdout)).toEqual(['1\n a', '2', '3\n b\n c'])
  })

  it.each([
    '--csv',
    '--header',
    '--header-lines 2',
    '--record-lines 2',
    '--reply elasticsearch',
    '--into a.db',
  ])('is refused beside %s', async flag => {
    const { stderr, code } = await batch([...START, ...flag.split(' ')])
    expect(code).toBe(2)
    expect(stderr).toContain('--record-start')
    expect(stderr).toContain(flag.split(' ')[0])
  })
})

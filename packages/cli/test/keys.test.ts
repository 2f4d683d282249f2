import fc from 'fast-check'
import { expect, test } from 'vitest'
import { batch, sh, workspace } from './harness.js'

/** Lines of uneven length, whose keys take turns unevenly. */
const LINES = Array.from({ length: 3000 }, (_, at) => `k${(at * at) % 7} ${at + 1} ${'é'.repeat(at % 41)}`)
const text = lines => lines.map(line => `${line}\n`).join('')
const KEY = ['--key', '^k\\d']

/** The batches that a plain loop makes, in the order in which they close. */
function modelBatches(lines, size, bytes, sizeOf, overhead) {
  const open = new Map()
  const closed = []
  const close = key => closed.push(open.get(key)) && open.delete(key)
  const total = batch => batch.reduce((sum, line) => sum + sizeOf(line), overhead)
  for (const line of lines) {
    const key = line.slice(0, 2)
    if (open.has(key) && total([...open.get(key), line]) > bytes) close(key)
    open.set(key, [...(open.get(key) ?? []), line])
    if (open.get(key).length === size || total(open.get(key)) === bytes) close(key)
  }
  return [...closed, ...open.values()]
}

test('keyed batches hold the same lines, in the same order, as a plain loop makes', async () => {
  const property = fc.asyncProperty(
    fc.integer({ min: 40, max: 1000 }),
    fc.constantFrom(3000, 20_000, 1e9),
    fc.boolean(),
    async (size, bytes, isJson) => {
      const limits = ['-n', `${size}`, ...(bytes < 1e9 ? ['--bytes', `${bytes}`] : [])]
      const { stdout } = await batch(
        [...KEY, ...limits, ...(isJson ? ['--json'] : []), ...sh('cat; echo')],
        text(LINES),
      )
      const sizeOf = line => Buffer.byteLength(line) + (isJson ? 3 : 1)
      const expected = modelBatches(LINES, size, bytes, sizeOf, isJson ? 1 : 0)
      expect(stdout).toBe(text(expected.map(isJson ? lines => JSON.stringify(lines) : text)))
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 8 })
})

test.each([[[]], [['--spool', 'spool']]])(
  'a bad line among keyed ones keeps its number and its text %j',
  async flags => {
    const { cwd, read } = workspace()
    const args = [...KEY, ...flags, '-n', 'max', '--bisect', '--failed', 'bad', '--reasons', 'why']
    const { stdout } = await batch(
      [...args, '--file', ...sh('! grep -q " 2024 " "$1" && cat "$1"')],
      text(LINES),
      { cwd },
    )
    expect(read('bad')).toBe(text([LINES[2023]]))
    expect(JSON.parse(read('why'))).toMatchObject({ line: 2024, text: LINES[2023] })
    expect(stdout.split('\n').sort()).toEqual(text(LINES.toSpliced(2023, 1)).split('\n').sort())
    if (flags.length) expect((await batch([...KEY, ...flags, '--', 'cat'], '', { cwd })).stdout).toBe('')
  },
)

test('the lines of a keyed batch are named by their own numbers', async () => {
  const input = text(['a', 'a', 'b', 'b', 'a', 'a', 'a', 'b', 'b', 'a', 'a', 'a'])
  const { stdout } = await batch(['--key', '.', '--record-lines', '1', '--dry-run', '--', 'cat'], input)
  expect(stdout).toMatch(/lines 1-2, 5-7, 10-12 on stdin\n.*lines 3-4, 8-9 on stdin\n$/)
})

test('a run that stops under a key resumes without losing a line', async () => {
  const { cwd, read } = workspace()
  const run = script => batch([...KEY, '-n', '200', '--checkpoint', 'c', ...sh(script)], text(LINES), { cwd })
  expect((await run('[ $BATCH_INDEX -lt 9 ] && cat >> out')).code).toBe(123)
  expect((await run('cat >> out')).stderr).toMatch(/skipping \d{3,4} lines/)
  expect(new Set(read('out').split('\n'))).toEqual(new Set([...LINES, '']))
})

test('the cap on keys gets one note when it closes a batch, and --max-keys raises it', async () => {
  const count = flags => batch(['--key', '.', ...flags, '--', 'wc', '-l'], 'a\nb\nc\na\nb\nc\n')
  expect(await count(['--max-keys', '2'])).toMatchObject({
    stdout: '1\n'.repeat(6),
    stderr: expect.stringMatching(/^batch: more keys are open than --max-keys.*\n$/),
  })
  expect(await count(['--max-keys', '3'])).toMatchObject({ stdout: '2\n2\n2\n', stderr: '' })
})

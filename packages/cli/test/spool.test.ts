import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { batch, JOIN, SOON, seq, sh, shell, start, workspace } from './harness.js'
import { killLoop } from './kill-loop.js'
import { bulkServer, serve } from './server.js'

const SPOOL = ['--spool', 'spool']
const CAT = ['--', 'cat']
const run = (here, args, input = '') => batch([...SPOOL, ...args], input, here)
const segments = ({ cwd }) =>
  readdirSync(join(cwd, 'spool'))
    .filter(name => /^v1.*\.lines$/.test(name))
    .map(name => join(cwd, 'spool', name))
const stored = here =>
  segments(here)
    .map(path => readFileSync(path, 'latin1'))
    .join('')
const untilStored = (here, text) => vi.waitFor(() => expect(stored(here)).toContain(text), SOON)

/** Leaves the input in the spool: a batch that takes all of it can only fail once it is all stored. */
async function leave(here, input, flags = []) {
  const result = await run(here, [...flags, '--size', 'max', '--', 'false'], input)
  expect(result.stderr).toMatch(/waits? in spool for the next run/)
  return result
}

test('a failure leaves the lines, and those of several runs go in full batches, never glued', async () => {
  const here = workspace()
  expect(await leave(here, '1\n2\n3')).toMatchObject({
    code: 123,
    stderr: expect.stringContaining('3 lines wait'),
  })
  expect((await leave(here, '4\n5\n')).stderr).toMatch(/failed: lines 1-3 of the run of \S+Z; lines 1-2\n/)
  const { code, stdout, stderr } = await run(here, ['--size', '4', '--stats', '--progress', ...JOIN])
  expect([code, stdout]).toEqual([0, '1 2 3 4\n5\n'])
  expect(stderr.match(/0 waiting/g)).toHaveLength(2)
  expect(await run(here, CAT)).toMatchObject({ code: 0, stdout: '', stderr: '' })
})

test('an outage does not hold up the producer, and a signal does not wait it out or store half a line', async () => {
  const here = workspace()
  const { url, requests } = await serve(() => 503)
  const shipper = start([...SPOOL, '--every', '10ms', '--retries', 'inf', '--post', url], here)
  shipper.child.stdin.write(`${seq(100_000)}half`)
  await untilStored(here, '100000\n')
  await vi.waitFor(() => expect(requests.length).toBeGreaterThan(0), SOON)
  expect(await run(here, CAT)).toMatchObject({ code: 1, stderr: expect.stringContaining('in use') })
  shipper.child.kill('SIGTERM')
  expect(await shipper.result).toMatchObject({
    code: 143,
    stderr: expect.stringContaining('100,000 lines wait'),
  })
  expect((await run(here, ['--size', 'max', ...CAT])).stdout).toBe(seq(100_000))
})

test('a signal lets the running batch finish, and starts no other', async () => {
  const here = workspace()
  await leave(here, seq(6))
  const job = start([...SPOOL, '-n2', ...sh('touch began; until [ -e go ]; do sleep 0.02; done; cat')], here)
  await vi.waitFor(() => expect(here.files()).toContain('began'), SOON)
  job.child.kill('SIGINT')
  await vi.waitFor(() => expect(job.stderr()).toContain('stopping'), SOON)
  here.write('go', '')
  expect(await job.result).toMatchObject({ code: 130, stdout: seq(2) })
  expect((await run(here, CAT)).stdout).toBe(seq(6, 3))
})

test.each([[[]], [['--key', '[01]$']]])(
  'a full spool sends its open batches and drops nothing: %j',
  async flags => {
    const { code, stdout } = await run(
      workspace(),
      ['--spool-max', '32KiB', '--size', 'max', ...flags, ...CAT],
      seq(10_000),
    )
    expect(code).toBe(0)
    expect(stdout.split('\n').sort()).toEqual(seq(10_000).split('\n').sort())
  },
)

test('lines in hand that a full spool cannot take are named', async () => {
  const here = workspace()
  const { code, stderr } = await run(
    here,
    ['--spool-max', '16KiB', '--size', 'max', '--', 'false'],
    seq(10_000),
  )
  const [, first] = stderr.match(/read but not stored: lines? (\d+)/)
  expect(code).toBe(1)
  expect((await run(here, CAT)).stdout).toBe(seq(first - 1))
})

test('a write that fails is a clear error, and what was stored is delivered', async () => {
  const here = workspace()
  here.write('in', seq(100_000))
  const { code, stderr } = await shell('ulimit -f 100; batch --spool spool --size max -- false < in', here)
  expect([code, stderr]).toEqual([1, expect.stringMatching(/Not stored in the spool.*read but not stored/s)])
  const { stdout } = await run(here, ['--size', 'max', ...CAT])
  expect(stdout.slice(0, seq(500).length)).toBe(seq(500))
})

test('a line that is larger than the spool is a clear error', async () => {
  const { code, stdout, stderr } = await run(
    workspace(),
    ['--spool-max', '16KiB', ...CAT],
    `a\n${'x'.repeat(20_000)}\n`,
  )
  expect([code, stdout, stderr]).toEqual([1, 'a\n', expect.stringMatching(/line 2 .*--spool-max/)])
})

test('bytes pass unchanged', async () => {
  const here = workspace()
  const bytes = Buffer.from(`a\r\n\xff\0\xfe\n\n${'x'.repeat(300_000)}\nz\n`, 'latin1')
  await leave(here, bytes)
  expect((await run(here, CAT)).bytes.equals(bytes)).toBe(true)
})

test.each([
  ['--header -n2 -- cat', 'h\n1\n2\n3\n'],
  ['--header --json -n2 -- cat', '\nh\n1\n\n2\n3\n'],
  ['--csv -n2 -- cat', 'a,b\r\n1,"x\ny"\r\n\r\n2,z\n3,w'],
  ['--csv --json --key-field a -- cat', 'a;b\n1;é\n2;"x\ny"\n1;z\n'],
  ['--jsonl -n2 -- cat', '{"a":1}\n\n2\n[3]\n'],
  ['-0 --args -n2 -- echo', 'a b\0c\n\0d'],
  ['--record-lines 2 -n2 -- cat', seq(10)],
  ['-j3 -k -n1000 -- cat', seq(5000)],
  ['--size auto -j auto -k -- cat', seq(5000)],
])('%s gives what it gives without a spool, and leaves nothing', async (words, input) => {
  const args = words.split(' ')
  const [plain, spooled] = await Promise.all([batch(args, input), run(workspace(), args, input)])
  expect(spooled).toMatchObject({ code: 0, stdout: plain.stdout, stderr: '' })
})

test('only the lines that are delivered or saved are forgotten', async () => {
  const here = workspace()
  const picky = sh('lines=$(cat); case $lines in *3*) exit 1;; esac; echo "$lines"')
  await leave(here, seq(4))
  const first = await run(here, ['--bisect', ...picky])
  const second = await run(here, ['--bisect', '--failed', 'failed', ...picky])
  expect([first.stdout + second.stdout, here.read('failed')]).toEqual(['1\n2\n4\n', '3\n'])
  expect((await run(here, CAT)).stdout).toBe('')
})

test('a line that cannot be sent stays until --failed takes it', async () => {
  const here = workspace()
  expect(await run(here, ['--jsonl', ...CAT], '1\n{\n2\n')).toMatchObject({ code: 1, stdout: '[1]' })
  const { stdout, stderr } = await run(here, ['--jsonl', '--failed', 'failed', ...CAT])
  expect([stdout, here.read('failed')]).toEqual(['[2]', '{\n'])
  expect(stderr).toMatch(/^batch: line 2 of the run of [^\n]*\n$/)
})

test('--reply settles each record by its own outcome', async () => {
  const here = workspace()
  const server = await bulkServer()
  const [good, bad] = ['{"index":{}}\n{"n":1}\n', '{"index":{}}\n{"n":"x"}\n']
  await run(
    here,
    ['--record-lines', '2', '--reply', 'elasticsearch', '--post', `${server.url}/events/_bulk`],
    good + bad,
  )
  expect(server.stored()).toHaveLength(1)
  expect((await run(here, ['--record-lines', '2', ...CAT])).stdout).toBe(bad)
})

test('each line goes under its own header and layout', async () => {
  const here = workspace()
  await leave(here, 'a;b\n1;2\n', ['--csv'])
  const { stdout } = await run(here, ['--csv', '--json', ...sh('printf $BATCH_INDEX; cat')], 'c,d\n3,4\n')
  expect(stdout).toBe('0[{"a":"1","b":"2"}]1[{"c":"3","d":"4"}]')
})

test('a backlog that was cut otherwise is refused with its flags, before any input is read', async () => {
  const here = workspace()
  await leave(here, 'a\0', ['-0'])
  expect(await run(here, CAT, 'b\n')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('read with -0'),
  })
  expect(await run(here, ['-0', ...CAT])).toMatchObject({ code: 0, stdout: 'a\0' })
})

test('damage is reported and costs one block', async () => {
  const here = workspace()
  await leave(here, seq(5000))
  const [path] = segments(here)
  const bytes = readFileSync(path)
  bytes[bytes.indexOf('\n2500\n')] ^= 1
  writeFileSync(path, bytes)
  const { code, stdout, stderr } = await run(here, ['--size', 'max', ...CAT])
  const lost = Number(stderr.match(/damaged: \d+ bytes .* held (\d+)/)[1])
  expect([code, stdout.split('\n').length - 1]).toEqual([1, 5000 - lost])
  expect(lost).toBeLessThan(1000)
})

test('a dry run writes nothing', async () => {
  const here = workspace()
  expect((await run(here, ['--dry-run', ...CAT], seq(3))).code).toBe(0)
  expect(here.files()).toEqual([])
})

test.each(['--spool s --checkpoint c', '--spool s --keep-going', '--spool-max 1MB'])(
  '%s is refused',
  async words => {
    expect((await batch([...words.split(' '), ...CAT], '', workspace())).code).toBe(2)
  },
)

test('a spool of format 1 is delivered', async () => {
  const here = workspace()
  cpSync(new URL('fixtures/spool-1', import.meta.url), join(here.cwd, 'spool'), { recursive: true })
  expect(await run(here, ['--csv', '--json', ...CAT])).toMatchObject({
    code: 0,
    stdout: '[{"id":"2","note":"two\\nlines"},{"id":"3","note":"café"}]',
  })
})

test('kill -9 loses no stored line, and garbles none', () => killLoop(3))

test.each([
  ['id\n1\n2\n', 'id\n1\n2\n'],
  ['Title\na,b\n1,2\n3,4\n5,"open\n', 'a,b\n1,2\n3,4\n'],
])('a signal keeps the records that wait for the layout of a CSV to be clear: %j', async (input, kept) => {
  const here = workspace()
  for (const flags of [[], SPOOL]) {
    const { child, result } = start([...flags, '--csv', ...CAT], here)
    // Half a line that is more than a pipe holds. Once it is written, all before it has been read.
    await new Promise(resolve => child.stdin.write(input + 'x'.repeat(2_000_000), resolve))
    child.kill('SIGTERM')
    expect(await result).toMatchObject({ code: 143, stdout: flags.length ? '' : kept })
  }
  expect((await run(here, ['--csv', ...CAT])).stdout).toBe(kept)
})

test('the records below a header that is refused are named, since they are not stored', async () => {
  const { code, stderr } = await run(
    workspace(),
    ['--csv', '--key-field', 'nope', ...CAT],
    'id,k\n1,a\n2,b\n',
  )
  expect([code, stderr]).toEqual([1, expect.stringContaining('read but not stored: lines 1-3\n')])
})

test('a record that is no bulk action is not stored, so it holds up no later run', async () => {
  const here = workspace()
  const server = await bulkServer()
  const bulk = ['--record-lines', '2', '--reply', 'elasticsearch', '--post', `${server.url}/events/_bulk`]
  const pair = n => `{"index":{}}\n{"n":${n}}\n`
  expect(await run(here, bulk, `${pair(1)}\n${pair(2)}\n`)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line 3 is blank.*\n.*read but not stored: lines 3-6\n/),
  })
  expect((await run(here, bulk, pair(3))).code).toBe(0)
  expect(server.stored()).toEqual([{ n: 1 }, { n: 3 }])

  await leave(here, 'no\naction\n', ['--record-lines', '2'])
  expect((await run(here, bulk)).stderr).toMatch(/in the spool, from the run of .* run cat/)
})

test('a stored record is not said to need a flag that can no longer help it', async () => {
  const here = workspace()
  expect((await run(here, ['--csv', ...CAT], 'a,b\n1\n')).stderr).toContain('see --ragged')
  expect((await run(here, ['--csv', '--ragged', ...CAT])).stderr).toMatch(
    /has 1 field, not 2\n.*add --failed/,
  )
})

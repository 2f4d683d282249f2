import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { batch, SOON, seq, sh, shell, start, workspace } from './harness.js'
import { listen, serve } from './server.js'

const WAIT = ['--wait-out', 'inf', '--retry-delay', '1ms']
const ASIDE = ['--bisect', '--failed', 'failed', '--reasons', 'reasons']
const sorted = text =>
  text
    .split(/(?<=\n)/)
    .sort((a, b) => a - b)
    .join('')
const reasonsIn = here =>
  here
    .read('reasons')
    .trimEnd()
    .split('\n')
    .map(line => JSON.parse(line))

test.each([[[]], [['--spool', 'spool']]])(
  'through a cut and a 401, just the poison is set aside %j',
  async more => {
    const here = workspace()
    let [count, stored] = [0, '']
    const url = await listen(async (request, response) => {
      const body = (await request.toArray()).join('')
      if (++count > 1 && count < 6) return request.socket.destroy()
      const status = count > 1 && count < 9 ? 401 : /^27$/m.test(body) ? 500 : /^55$/m.test(body) ? 422 : 200
      if (status === 200) stored += body
      response.writeHead(status).end()
    })
    const flags = ['-n', '20', '--retries', 'inf', ...WAIT, ...ASIDE, ...more]
    const { code, stderr } = await batch([...flags, '--post', url], seq(80), here)
    expect([code, here.read('failed'), sorted(`${stored}27\n55\n`)]).toEqual([123, '27\n55\n', seq(80)])
    expect(reasonsIn(here)).toEqual([
      { file: null, line: 27, text: '27', reason: `POST ${url} answered 500` },
      { file: null, line: 55, text: '55', reason: `POST ${url} answered 422` },
    ])
    expect(stderr.match(/waiting out an outage with lines 21-40: POST|the outage is over/g)).toHaveLength(3)
  },
)

test('exit 75 is an outage and exit 65 blames the lines, but only under --wait-out', async () => {
  const runs = async (flags, script) =>
    (await batch(['--retry-delay', '1ms', '--retries', '2', ...flags, ...sh(`echo; ${script}`)], 'a\n'))
      .stdout.length
  const comesBack = '[ $BATCH_ATTEMPT = 6 ] || exit 75'
  expect([await runs(WAIT, comesBack), await runs([], comesBack)]).toEqual([6, 3])
  expect([await runs(WAIT, 'exit 65'), await runs([], 'exit 65')]).toEqual([1, 3])
})

test.each(['0', '50ms'])(
  'at the limit %s the run stops, no line is blamed, and a checkpoint resumes',
  async limit => {
    const here = workspace()
    const flags = ['-n', '30', '--wait-out', limit, '--checkpoint', 'done', ...ASIDE]
    const { code, stderr } = await batch([...flags, '--', 'false'], seq(30), here)
    expect([code, here.read('failed')]).toEqual([75, ''])
    expect(stderr).toMatch(
      /stopping, since .*outage.*: false exited with status 1\n.*read but not sent: lines 1-30\n/,
    )
    expect(await batch([...flags, '--', 'cat'], seq(30), here)).toMatchObject({ code: 0, stdout: seq(30) })
  },
)

test('a spool keeps the lines of a wait that reaches its limit', async () => {
  const here = workspace()
  const flags = ['--spool', 'spool', '--wait-out', '0', ...ASIDE]
  expect((await batch([...flags, ...sh('exit 75')], seq(3), here)).code).toBe(75)
  expect((await batch([...flags, ...sh('! grep -x 2')], '', here)).code).toBe(123)
  expect(reasonsIn(here)).toMatchObject([{ file: null, line: 2, run: expect.any(String) }])
})

async function signalDuringWait(flags, here) {
  const run = start([...WAIT, '-n', '3', ...flags, ...sh('[ -e up ] && cat || exit 75')], here)
  run.child.stdin.write(seq(3))
  await vi.waitFor(() => expect(run.stderr()).toContain('waiting out an outage with lines 1-3'), SOON)
  run.child.kill('SIGTERM')
  return run
}

test.each(['-a input', '--spool kept', '--checkpoint kept'])(
  'a signal ends the wait with %s',
  async flags => {
    const here = workspace()
    here.write('input', seq(3))
    const { code, stderr } = await (await signalDuringWait(flags.split(' '), here)).result
    expect(code).toBe(143)
    expect(stderr).toMatch(/read but not sent: lines 1-3|3 lines wait in kept/)
  },
)

test('lines that cannot be read again go on waiting after one signal', async () => {
  const here = workspace()
  const run = await signalDuringWait([], here)
  await vi.waitFor(() => expect(run.stderr()).toContain('signal again to give them up'), SOON)
  here.write('up', '')
  expect(await run.result).toMatchObject({ code: 143, stdout: seq(3) })
})

test('a file of headers is read again when it changes, and a broken one is passed over', async () => {
  const here = workspace()
  here.write('headers', 'Authorization: Bearer expired-token\n')
  const server = await serve(({ headers, body }, count) => {
    if (count === 1) here.write('headers', 'Authoriz')
    if (count === 2) here.write('new', 'Authorization: Bearer renewed-token\n')
    if (count === 2) renameSync(join(here.cwd, 'new'), join(here.cwd, 'headers'))
    if (headers.authorization !== 'Bearer renewed-token') return [401, headers.authorization]
    return body === 'bad\n' ? [400, headers.authorization] : 200
  })
  const flags = `-n 1 ${WAIT.join(' ')} ${ASIDE.join(' ')} -H @headers -H @<(echo 'X-Piped: yes')`
  const { stderr } = await shell(`printf 'a\\nbad\\n' | batch ${flags} --post ${server.url}`, here)
  expect(server.bodies()).toEqual(['a\n', 'a\n', 'a\n', 'bad\n'])
  expect(server.requests.at(-1).headers['x-piped']).toBe('yes')
  expect(stderr).toContain('the earlier headers stay in use')
  expect(reasonsIn(here)[0].reason).toContain('answered 400')
  expect(stderr + here.read('reasons')).not.toContain('-token')
})

test.each([
  [404, 'index_not_found_exception'],
  [403, 'cluster_block_exception'],
  [429, 'cluster_block_exception'],
])('a dead index (%i %s) stops the run, or is waited for', async (status, type) => {
  const here = workspace()
  const server = await serve((_, count) => {
    const index = count < 4 ? { status, error: { type } } : { status: 201 }
    return [200, JSON.stringify({ items: [{ index }, { index }] })]
  })
  const input = '{"index":{}}\n{"n":1}\n'.repeat(4)
  const flags = ['-n', '2', '--record-lines', '2', '--reply', 'elasticsearch', ...ASIDE, '--post', server.url]
  const { code, stderr } = await batch(flags, input, here)
  expect([code, server.requests.length, here.read('failed')]).toEqual([123, 1, ''])
  expect(stderr).toContain(type)
  expect((await batch([...WAIT, ...flags], input, here)).code).toBe(0)
})

test('without --wait-out, one note says that whole bisected batches have failed', async () => {
  const { stderr } = await batch(['-n', '5', '--bisect', '--keep-going', '--', 'false'], seq(10))
  expect(stderr.match(/every line of a bisected batch has failed/g)).toHaveLength(1)
})

test('--max-failures ends a bisect', async () => {
  const { code, stderr } = await batch(
    ['-n', '200', '--bisect', '--max-failures', '5', '--', 'false'],
    seq(200),
  )
  expect(code).toBe(123)
  expect(stderr).toMatch(/failed: lines 1-6\n.*read but not sent: lines 7-200\n/s)
})

test('under --wait-out, the halves of a bisect spend no retries', async () => {
  const flags = ['--bisect', '--retries', '5', ...WAIT]
  const { stdout } = await batch([...flags, ...sh('echo; ! grep -qx 7')], seq(64))
  expect(stdout).toHaveLength(23)
})

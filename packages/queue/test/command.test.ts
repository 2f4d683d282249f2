import { readFileSync } from 'node:fs'
import { batchQueue } from '@batch/queue'
import { afterAll, beforeAll, expect, test, vi } from 'vitest'
import { freePort, OwnRedis } from '../../../testing/redis.js'
import { describeWith, program } from '../../../testing/services.js'
import { JOIN, SOON, seq, sh, startNode } from '../../cli/test/harness.js'
import { addRaw, FIXTURES } from './raw.js'
import { BIN, ownRedis, queueIn } from './subcommands.js'

test.each(['push', 'work', 'status', 'retry', 'export'])(
  '%s says that Redis is unreachable, and keeps the password to itself',
  async verb => {
    const port = await freePort()
    const { code, stderr } = await queueIn(`redis://:hunter2@127.0.0.1:${port}`).start(
      verb,
      ...(verb === 'work' ? ['cat'] : []),
    ).result
    expect([code, stderr]).toEqual([
      1,
      `batch-queue: Cannot reach Redis at 127.0.0.1:${port}: connect ECONNREFUSED 127.0.0.1:${port}\n`,
    ])
  },
)

test('bad usage is exit 2', async () => {
  const queue = queueIn(`redis://127.0.0.1:${await freePort()}`)
  for (const [verb, args, message] of [
    ['work', [], 'no command given'],
    ['push', ['--size', '0'], 'It takes a whole number'],
    ['push', ['--size', 'auto'], 'It takes a whole number, 1 or more, or max.'],
    ['work', ['-j', 'auto', 'cat'], 'It takes a whole number, 1 or more.'],
    ['push', ['--args'], "unknown option '--args'"],
    ['status', ['--redis', 'redis://:hunter2#@nowhere'], '--redis or REDIS_URL must be a URL'],
  ]) {
    const { code, stderr } = await queue.run(verb, args)
    expect([code, stderr, stderr.includes('hunter2')]).toEqual([2, expect.stringContaining(message), false])
  }
})

test('the reference names every flag that batch does not have', async () => {
  const flagsOf = text => text.match(/--[a-z-]+/g)
  const known = flagsOf(
    ['../README.md', '../REFERENCE.md', '../../cli/REFERENCE.md']
      .map(path => readFileSync(new URL(path, import.meta.url), 'utf8'))
      .join(),
  )
  for (const verb of ['push', 'work', 'status']) {
    const { stdout } = await startNode(BIN, [verb, '--help']).result
    expect(flagsOf(stdout).filter(flag => !known.includes(flag))).toEqual([])
  }
})

await describeWith(program('redis-server'), () => {
  const server = new OwnRedis()
  beforeAll(() => server.start())
  afterAll(() => server.remove())

  test('lines are pushed in batches, counted, and worked off', async () => {
    const queue = queueIn(server.url)
    await queue.push(seq(5), '--size', '2')
    expect((await queue.run('status')).stdout).toBe('waiting 3\ndelayed 0\nactive  0\nfailed  0\n')
    expect(await queue.work(...JOIN)).toMatchObject({ code: 0, stdout: '1 2\n3 4\n5\n', stderr: '' })
  })

  test('bytes arrive exactly, and arguments are never run', async () => {
    const queue = queueIn(server.url)
    const bytes = Buffer.from('caf\xe9\r\n\n\x00\xff\n\xef\xbf\xbd\n', 'latin1')
    await queue.push(bytes)
    expect((await queue.work('cat')).bytes).toEqual(bytes)
    await queue.push("$(touch x)\0it's\na\0", '-0')
    expect([(await queue.work('--args', '--', 'printf', '[%s]')).stdout, queue.files()]).toEqual([
      "[$(touch x)][it's\na]",
      [],
    ])
  })

  test('a header and a key travel with their batch', async () => {
    const queue = queueIn(server.url)
    const csv = 'Title\r\n\r\nid;city\r\n1;Oslo\r\n2;"Li\r\nma"\r\n3;Oslo\r\n'
    expect(await queue.run('push', ['--csv', '--key-field', 'city'], csv)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('skipped 1 line above the header on line 3'),
    })
    expect((await queue.work(...sh('echo "$BATCH_KEY" | head -c 2; cat'))).stdout).toBe(
      'Osid;city\r\n1;Oslo\r\n3;Oslo\r\nLiid;city\r\n2;"Li\r\nma"\r\n',
    )
  })

  test('push reads a file, and keeps a header and records of several lines whole', async () => {
    const queue = queueIn(server.url)
    queue.write('in', seq(8))
    await queue.push('', '-a', 'in', '--header-lines', '2', '--record-lines', '2', '-L2')
    expect((await queue.work(...sh('echo $BATCH_SIZE: $(cat)'))).stdout).toBe('2: 1 2 3 4 5 6\n1: 1 2 7 8\n')
  })

  test('a record of several lines is one argument, and a short one is not pushed', async () => {
    const queue = queueIn(server.url)
    const pushed = await queue.run('push', ['--record-lines', '2', '--failed', 'bad'], seq(5))
    expect([pushed.code, queue.read('bad')]).toEqual([123, '5\n'])
    expect((await queue.work('--args', '--', 'printf', '[%s]')).stdout).toBe('[1\n2][3\n4]')
  })

  test('a record of --record-start is pushed as one item', async () => {
    const queue = queueIn(server.url)
    await queue.push('1\n a\n2\n3\n b\n', '--record-start', '^\\d')
    expect((await queue.work('--args', '--', 'printf', '[%s]')).stdout).toBe('[1\n a][2][3\n b]')
  })

  test("a CSV's last record is pushed with the line end of its header", async () => {
    const queue = queueIn(server.url)
    await queue.push('a,b\r\n1,2\r\n3,4', '--csv')
    expect((await queue.work('cat')).stdout).toBe('a,b\r\n1,2\r\n3,4\r\n')
  })

  test('a worker ignores SIGUSR1, and says what a slow stop waits for', async () => {
    const queue = queueIn(server.url)
    await queue.push('1\n')
    const worker = queue.start('work', ...sh('cat; until [ -e go ]; do sleep 0.02; done'))
    await vi.waitFor(() => expect(worker.stdout()).toBe('1\n'), SOON)
    worker.child.kill('SIGUSR1')
    worker.child.kill('SIGTERM')
    await vi.waitFor(() => expect(worker.stderr()).toContain('signal again'), SOON)
    queue.write('go', '')
    expect(await worker.result).toMatchObject({
      code: 143,
      stderr: 'batch-queue: stopping once the running batches end; signal again to end them\n',
    })
  })

  test('push takes --max-keys, and says when that closes a batch', async () => {
    const queue = queueIn(server.url)
    const { stderr } = await queue.run('push', ['--key', '.', '--max-keys', '1'], 'a\nb\na\n')
    expect([stderr, (await queue.status()).waiting]).toEqual([expect.stringContaining('--max-keys'), 3])
  })

  test('--quote travels with its batch', async () => {
    const queue = queueIn(server.url)
    await queue.push("a,b\n'x,y',2\n", '--csv', '--quote', "'")
    await queue.push('a,b\n"x,y"\n', '--csv', '--quote', 'none')
    expect((await queue.work('--json', 'cat')).stdout).toBe('[{"a":"x,y","b":"2"}][{"a":"\\"x","b":"y\\""}]')
  })

  test('backslash escapes travel with their batch', async () => {
    const queue = queueIn(server.url)
    await queue.push(
      'a,b\n\\N,x\\,y\n# note\n1\n',
      '--csv',
      '--backslash-escapes',
      '--ragged',
      '--comment',
      '#',
    )
    expect((await queue.work('--json', 'cat')).stdout).toBe('[{"a":null,"b":"x,y"},{"a":"1","b":""}]')
  })

  test("a worker detects a CSV's encoding", async () => {
    const queue = queueIn(server.url)
    await queue.push(
      Buffer.from('city,n\n\xcd\xee\xe2\xee\xf1\xe8\xe1\xe8\xf0\xf1\xea,1\n', 'latin1'),
      '--csv',
    )
    expect((await queue.work('--json', 'cat')).stdout).toBe('[{"city":"Новосибирск","n":"1"}]')
  })

  test('jobs of format version 1 are read whole', async () => {
    const queue = queueIn(server.url)
    await addRaw(server.url, queue.name, FIXTURES.lines, FIXTURES.csv, FIXTURES.plain)
    expect((await queue.work('cat')).bytes.toString('latin1')).toBe(
      'a\nb\0\xe9\0id;note\r\n1;"x\r\ny"\r\n2;z\na\n{"n":1}\nnull\n',
    )
    await addRaw(server.url, queue.name, FIXTURES.csv)
    expect(JSON.parse((await queue.work('--json', 'cat')).stdout)).toEqual([
      { id: '1', note: 'x\r\ny' },
      { id: '2', note: 'z' },
    ])
  })

  test('a worker in Node gets pushed lines as strings', async () => {
    const [pushed, batches] = [queueIn(server.url), []]
    await pushed.push('é\nb\n')
    const queue = batchQueue(pushed.name, { redis: server.url })
    await queue.work(items => batches.push(items), { untilEmpty: true }).done.finally(queue.close)
    expect(batches).toEqual([['é', 'b']])
  })

  test('arguments that pass the limit of the system go in several runs', async () => {
    const queue = queueIn(server.url)
    await queue.push(`${'x'.repeat(100_000)}\n`.repeat(80))
    const counts = (await queue.work('--args', ...sh('echo $#'))).stdout.trim().split('\n').map(Number)
    expect([counts.length > 1, counts.reduce((a, b) => a + b)]).toEqual([true, 80])
  })

  test('failed batches stay until they are retried or exported', async () => {
    const queue = queueIn(server.url)
    await queue.push(`n\n${seq(8)}`, '--header', '--size', '4')
    const picky = await queue.work(
      '--retries',
      '1',
      '--retry-delay',
      '1ms',
      '--bisect',
      ...sh('! grep -qx "[25]"'),
    )
    expect([picky.code, picky.stderr]).toEqual([
      123,
      expect.stringContaining('batch 0: 1 of 4 failed: sh exited with status 1'),
    ])
    expect((await queue.run('retry')).stderr).toBe('batch-queue: 2 failed batches enqueued again\n')
    expect((await queue.work(...sh('cat; false'))).stdout).toBe('n\n2\nn\n5\n')
    expect([(await queue.run('export')).stdout, (await queue.status()).failed]).toEqual(['n\n2\n5\n', 0])
  })

  test('a line that cannot be sent fails alone', async () => {
    const queue = queueIn(server.url)
    await queue.push('1\n{oops\n2\n')
    expect(await queue.work('--jsonl', 'cat')).toMatchObject({ code: 123, stdout: '[1,2]' })
    expect((await queue.run('export')).stdout).toBe('{oops\n')
  })

  test('a command that is not found stops the worker, and fails no batch', async () => {
    const queue = queueIn(server.url)
    await queue.push(seq(3), '--size', '1')
    expect([(await queue.work('./no-such-command')).code, await queue.status()]).toEqual([
      127,
      { waiting: 3, delayed: 0, active: 0, failed: 0 },
    ])
  })

  test('SIGTERM finishes the running batch, and a second one puts it back', async () => {
    const queue = queueIn(server.url)
    await queue.push(seq(3), '--size', '1')
    const gentle = queue.start('work', ...sh('echo begun; sleep 1; cat'))
    await vi.waitFor(() => expect(gentle.stdout()).toBe('begun\n'), SOON)
    gentle.child.kill('SIGTERM')
    expect(await gentle.result).toMatchObject({ code: 143, stdout: 'begun\n1\n' })

    const hasty = queue.start('work', ...sh('echo begun; sleep 60'))
    await vi.waitFor(() => expect(hasty.stdout()).toBe('begun\n'), SOON)
    hasty.child.kill('SIGTERM')
    hasty.child.kill('SIGINT')
    expect([130, 143]).toContain((await hasty.result).code)
    expect(await queue.status()).toEqual({ waiting: 2, delayed: 0, active: 0, failed: 0 })
  })

  test('push waits at --max-depth, and says so', async () => {
    const queue = queueIn(server.url)
    const pushing = queue.start('push', '--size', '1', '--max-depth', '2')
    pushing.child.stdin.end(seq(5))
    await vi.waitFor(() => expect(pushing.stderr()).toContain('is full; waiting for workers'), SOON)
    const worker = queue.start('work', 'cat')
    expect((await pushing.result).code).toBe(0)
    await vi.waitFor(() => expect(worker.stdout()).toBe(seq(5)), SOON)
  })

  test('a wrong password is an error that does not show it', async () => {
    const { url } = await ownRedis(['--requirepass', 'right'])
    const { code, stderr } = await queueIn(url.replace('//', '//:hunter2@')).run('status')
    expect([code, stderr, stderr.includes('hunter2')]).toEqual([
      1,
      expect.stringContaining('WRONGPASS'),
      false,
    ])
    expect((await queueIn(url.replace('//', '//:right@')).run('status')).code).toBe(0)
  })
})

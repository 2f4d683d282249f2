import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'

/** Runs a script in a real process. One that waits out a 60 s timer is killed, and has no status. */
function run(script: string) {
  const { outputFiles } = buildSync({
    stdin: {
      contents: `import { Accumulator, Batcher, batches } from '../src/index.js'
        const print = items => console.log(items.join())
        ${script}`,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    bundle: true,
    format: 'esm',
    platform: 'neutral',
    write: false,
  })
  const input = outputFiles[0]?.text
  return spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8', timeout: 30_000 })
}

test('promise 9: the process exits at once after add and flush', () => {
  const result = run(`
    const batcher = new Batcher(print, { every: '60s', timeout: '60s' })
    await batcher.add(1)
    await batcher.flush()
    const acc = new Accumulator(print, { idle: '60s' })
    acc.add(2)
    acc.flush()`)
  expect(result).toMatchObject({ status: 0, stdout: '1\n2\n', stderr: '' })
})

test('promise 9: a waiting item keeps the process alive, through its retry', () => {
  const result = run(`
    const flaky = (items, { attempt }) => attempt > 1 ? print(items) : Promise.reject(new Error('busy'))
    new Batcher(flaky, { every: 50, retry: 1 }).add(1)`)
  expect(result).toMatchObject({ status: 0, stdout: '1\n', stderr: '' })
})

test('promise 9: a break out of batches lets the process exit', () => {
  const result = run(`
    async function* stuck() { yield* [1, 2, 3]; await new Promise(() => {}) }
    for await (const items of batches(stuck(), { size: 2, every: '60s' })) {
      await new Promise(setImmediate)
      print(items)
      break
    }`)
  expect(result).toMatchObject({ status: 0, stdout: '1,2\n', stderr: '' })
})

test('promise 10: a stop that nobody waits on is printed once', () => {
  const { stderr } = run(`new Batcher(() => { throw new Error('disk full') }, { every: 1 }).add(1)`)
  expect(stderr.match(/Batching stopped with 1 failed and 0 unsent: disk full/g)).toHaveLength(1)
})

test('promise 10: what onBatch throws on a timer is an uncaught exception', () => {
  const result = run(`new Accumulator(() => { throw new Error('disk full') }, { every: 1 }).add(1)`)
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('Error: disk full') })
})

test('promise 10: a handler that nothing can end is an error, not a quiet exit', () => {
  const result = run(`
    const batcher = new Batcher(async ([n]) => n === 2 && (await null, await batcher.flush()), { size: 1 })
    for (const n of [1, 2, 3]) await batcher.add(n)
    await batcher.close()`)
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/1 failed and 1 unsent: .* own batcher/),
  })
})

test('promise 9: a paused item keeps the process alive, and no listener is left', () => {
  const result = run(`
    const batcher = new Batcher(print, { size: 1 })
    batcher.pause()
    batcher.add(1)
    setTimeout(() => batcher.resume(), 50).unref()
    process.on('exit', () => print([process.listenerCount('beforeExit')]))`)
  expect(result).toMatchObject({ status: 0, stdout: '1\n0\n', stderr: '' })
})

test('an error that is printed shows counts and the cause, while its properties and JSON have the items', () => {
  const { stdout, stderr } = run(`
    const address = ['ada', 'example.org'].join('@')
    await new Batcher(print, { bytes: 3 }).add(address).catch(console.error)
    const batcher = new Batcher(() => Promise.reject(new Error('no table')))
    await batcher.add(address)
    await batcher.close().catch(error => {
      console.error(error)
      console.log(JSON.stringify(error))
      throw error
    })`)
  expect(stderr).toMatch(/OversizeError.*1 failed and 0 unsent: no table/s)
  expect(stderr).not.toContain('ada@')
  expect(JSON.parse(stdout)).toEqual({ name: 'BatchError', failed: ['ada@example.org'], unsent: [] })
})

test('a handler may pass bound functions to the flush of its own batcher, which is no await', () => {
  const result = run(`
    const batcher = new Batcher(() => void batcher.flush().then(console.log, console.error), { size: 1 })
    await batcher.add(1)`)
  expect(result).toMatchObject({ status: 0, stdout: 'undefined\n', stderr: '' })
})

test.runIf(Number.parseInt(process.versions.node, 10) >= 24)(
  'from Node 24, any handler may await its own batcher late',
  () => {
    const result = run(`
    const batcher = new Batcher(async items => {
      await new Promise(resolve => setTimeout(resolve, 5))
      if (items[0] === 2) await batcher.add(99)
      print(items)
    }, { size: 1 })
    for (const item of [1, 2, 3, 4, 5]) await batcher.add(item)
    await batcher.close()`)
    expect(result.stdout.trim().split('\n').sort()).toEqual(['1', '2', '3', '4', '5', '99'])
  },
)

test('retry options without a number of retries get a warning, unless waitOut uses them', () => {
  expect(run('new Batcher(print, { retry: { delay: 1 } })').stderr).toContain(
    'batch has retry.delay but retries nothing; set retry.retries',
  )
  expect(run("new Batcher(print, { retry: { delay: 1 }, waitOut: '1m' })").stderr).toBe('')
})

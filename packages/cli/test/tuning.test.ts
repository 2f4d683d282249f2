import { Readable } from 'node:stream'
import { expect, test, vi } from 'vitest'
import { batch, seq, sh, start, workspace } from './harness.js'

const AUTO = ['--size', 'auto', '-j', 'auto']
/** A fixed cost that takes no CPU, so that both bigger batches and more of them pay on any machine. */
const NOTED = 'echo "$BATCH_INDEX $BATCH_SIZE $BATCH_SLOT" >> runs; sleep 0.02'

const linesOf = text => text.split('\n').slice(0, -1)
const runsIn = here =>
  linesOf(here.read('runs')).map(line => {
    const [index, size, slot] = line.split(' ').map(Number)
    return { index, size, slot }
  })
const most = (runs, name) => Math.max(...runs.map(run => run[name]))
const hasGrown = runs => most(runs, 'size') > 100 && most(runs, 'slot') > 0

/** Gives numbered lines until the runs so far are enough, however long tuning takes to get there. */
async function feedUntil(isEnough, args, here = workspace()) {
  const { child, result } = start(args, here)
  let count = 0
  function* chunks() {
    while (!isEnough(runsIn(here))) {
      count += 1000
      yield seq(count, count - 999)
    }
  }
  Readable.from(chunks(), { highWaterMark: 1 }).pipe(child.stdin)
  return { ...(await result), count, runs: runsIn(here) }
}

test('both settings grow within their caps, and -k prints every line in order', async () => {
  const caps = ['--max-size', '700', '--max-concurrency', '3']
  const script = `mkdir slot$BATCH_SLOT || exit; ${NOTED}; cat; rmdir slot$BATCH_SLOT`
  const { code, stdout, stderr, count, runs } = await feedUntil(
    runs => most(runs, 'size') === 700 && most(runs, 'slot') === 2,
    [...AUTO, ...caps, '-k', '--stats', ...sh(script)],
  )
  expect([code, stdout === seq(count)]).toEqual([0, true])
  expect([most(runs, 'size'), most(runs, 'slot')]).toEqual([700, 2])
  expect(stderr).toMatch(/ lines\/s, tuned to --size \d+ -j [123]\n$/)
})

test('--size auto alone runs one command at a time, and keeps records whole', async () => {
  const { stdout, stderr, count, runs } = await feedUntil(
    runs => most(runs, 'size') > 100,
    ['-n', 'auto', '--record-lines', '2', '--stats', ...sh(`${NOTED}; paste - -`)],
  )
  expect(stdout === seq(count).replace(/\n(.*\n)/g, '\t$1')).toBe(true)
  expect(most(runs, 'slot')).toBe(0)
  expect(stderr).toMatch(/tuned to --size \d+\n$/)
})

test("-P0 alone keeps the size, and prints each command's output whole", async () => {
  const { stdout, stderr, runs } = await feedUntil(
    runs => most(runs, 'slot') > 0,
    ['-P0', '-n', '1000', '--progress', ...sh(`printf "$BATCH_INDEX "; ${NOTED}; echo $BATCH_INDEX`)],
  )
  expect(linesOf(stdout).sort()).toEqual(runs.map(({ index }) => `${index} ${index}`).sort())
  expect(new Set(runs.map(run => run.size))).toEqual(new Set([1000]))
  expect(stderr).toMatch(/ lines {2}-j \d+ {2}[\d,]+\/s {2}0 failed\n$/)
})

test('under --key, the lines of each key stay together and in order', async () => {
  const here = workspace()
  const { code, count } = await feedUntil(
    hasGrown,
    [...AUTO, '--key', '.$', '--args', ...sh(`${NOTED}; printf '%s\\n' "$@" >> key$BATCH_KEY`)],
    here,
  )
  expect(code).toBe(0)
  const lines = linesOf(seq(count))
  for (const key of '0123456789')
    expect(here.read(`key${key}`) === `${lines.filter(line => line.endsWith(key)).join('\n')}\n`).toBe(true)
})

test('--line-buffer prints a line while its command still runs', async () => {
  const here = workspace()
  const script = 'cat; until [ -e go ]; do sleep 0.01; done'
  const { child, stdout, result } = start([...AUTO, '--line-buffer', ...sh(script)], here)
  child.stdin.end('early\n')
  await vi.waitUntil(stdout, { timeout: 15_000 })
  here.write('go', '')
  expect(await result).toMatchObject({ code: 0, stdout: 'early\n' })
})

test('a run that fails after it has grown is resumed with no line lost', async () => {
  const here = workspace()
  const flags = [...AUTO, '--max-concurrency', '2', '-k', '--checkpoint', 'done']
  const failing = sh(`${NOTED}; [ $BATCH_SIZE -le 100 ] && cat`)
  const first = await feedUntil(runs => most(runs, 'size') > 100, [...flags, ...failing], here)
  const second = await batch([...flags, '--', 'cat'], seq(first.count), here)
  const skipped = Number(/skipping (\d+) lines/.exec(second.stderr)[1])
  expect([first.code, second.code]).toEqual([123, 0])
  expect(first.stdout.startsWith(seq(skipped))).toBe(true)
  expect(second.stdout === seq(first.count, skipped + 1)).toBe(true)
})

test('a dry run shows batches of the starting size, and claims no settings', async () => {
  const dry = (...flags) => batch([...flags, '--dry-run', '--stats', '--', 'cat'], seq(20_000))
  const [auto, plain] = await Promise.all([dry(...AUTO), dry()])
  expect(auto.stdout).toBe(plain.stdout)
  expect(auto.stderr).toMatch(/lines\/s\n$/)
  expect((await dry(...AUTO, '--max-size', '40')).stdout).toMatch(/^cat {2}# lines 1-40 on stdin\n/)
})

test.each([
  ['--max-size 500 -j auto', '--max-size needs --size auto; for a fixed size, use --size 500'],
  ['--max-concurrency 4 -n auto', '--max-concurrency needs -j auto; for a fixed number, use -j 4'],
  ['-j automatic', 'It takes a whole number, 1 or more, or auto'],
  ['-n auto --max-size 0', 'It takes a whole number, 1 or more'],
])('%s is bad usage', async (flags, message) => {
  expect(await batch([...flags.split(' '), '--', 'cat'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  })
})

test('a script that reads only $1 gets its note unless --max-size leaves it one line', async () => {
  const run = (...flags) => batch(['-n', 'auto', ...flags, '--args', '--shell', 'echo "$1"'], seq(2))
  expect((await run()).stderr).toContain('never sees the lines after that')
  expect(await run('--max-size', '1')).toMatchObject({ stdout: seq(2), stderr: '' })
})

test('a batch that has grown too slow for --timeout goes again in parts', async () => {
  const script = '[ "$BATCH_SIZE" -gt 300 ] && exec sleep 9; sleep 0.03; cat'
  const args = ['-n', 'auto', '--timeout', '1s', '--retries', '1', ...sh(script)]
  const { code, stdout, stderr } = await batch(args, seq(1500))
  expect([code, stdout]).toEqual([0, seq(1500)])
  expect(stderr.match(/BATCH_FIRST_LINE tells them apart/g)).toHaveLength(1)
})

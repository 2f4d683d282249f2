import { expect, test } from 'vitest'
import { batch, seq, sh, workspace } from './harness.js'

const ASIDE = ['--bisect', '--failed', 'failed', '--reasons', 'reasons']
const REFUSE = sh('if grep -qa bad; then echo "no good" >&2; exit 1; fi; echo taken')
const REASON = 'sh exited with status 1: no good'

async function run(args, input, here = workspace()) {
  const result = await batch([...ASIDE, ...args], input, here)
  return {
    ...result,
    reasons: here
      .read('reasons')
      .trimEnd()
      .split('\n')
      .map(line => JSON.parse(line)),
  }
}

test.each([[[]], [['-j', '2']], [['-j', '2', '-k']], [['-j', '2', '--line-buffer']], [['--key', '.']]])(
  "a reason holds the command's stderr, which is printed too %j",
  async flags => {
    const { reasons, stdout, stderr } = await run([...flags, ...REFUSE], 'a\nbad\r\nc\n')
    expect(reasons).toEqual([{ file: null, line: 2, text: 'bad', reason: REASON }])
    expect([stdout, stderr]).toEqual(['taken\ntaken\n', expect.stringContaining('no good\n')])
  },
)

test('a CSV record is named by its file and first line, whoever refuses it', async () => {
  const here = workspace()
  here.write('in.csv', 'id,name\r\n1,a\r\n2,"bad\r\nname"\r\n3,c,d\r\n4,e\r\n')
  const { reasons } = await run(['--csv', '-a', 'in.csv', ...REFUSE], '', here)
  expect(reasons).toEqual([
    { file: 'in.csv', line: 5, text: '3,c,d', reason: expect.stringMatching(/^line 5 has 3/) },
    { file: 'in.csv', line: 3, text: '2,"bad\r\nname"', reason: REASON },
  ])
})

test('under -0 a newline and a CR are text', async () => {
  expect((await run(['-0', ...REFUSE], 'a\0bad\nname\r\0')).reasons).toMatchObject([
    { line: 2, text: 'bad\nname\r' },
  ])
})

test('of a long stderr, the reason has the end and the terminal has all', async () => {
  const { reasons, stderr } = await run(sh('seq 50000 >&2; false'), 'a\n')
  expect(reasons[0].reason).toBe(`sh exited with status 1: ${seq(50_000).slice(-2000).trim()}`)
  expect(stderr.startsWith(seq(50_000))).toBe(true)
})

test.each([
  ['--reasons why', '--reasons needs --failed'],
  ['--failed why --reasons ./why', '--reasons ./why is also the --failed file'],
])('%s is refused', async (flags, message) => {
  const result = await batch([...flags.split(' '), '--', 'cat'], 'a\n', workspace())
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
})

import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SOON, seq, sh, shell, start, workspace } from './harness.js'

test.each(['-a in', '<in', '-a other -a in', '--follow in'])(
  'printing into the input is refused: %s',
  async input => {
    const here = workspace()
    here.write('in', seq(2))
    here.write('other', '')
    const { code, stderr } = await shell(`batch -n1 ${input} -- cat >>in`, here)
    expect([code, stderr, here.read('in')]).toEqual([
      2,
      expect.stringContaining('stdout is also the input'),
      seq(2),
    ])
  },
)

test.each(['--failed out -- false', '--output out -- cat'])(
  'a full disk leaves no half line: %s',
  async flags => {
    const here = workspace()
    here.write('in', seq(1500, 1000))
    const full = await shell(`ulimit -f 1; batch -a in ${flags}`, here)
    expect([full.code, full.stderr]).toEqual([1, expect.stringContaining('cannot write out')])
    expect(here.read('out')).toBe(seq(1199, 1000))
  },
)

test.each(['renamed', 'cut'])('files that are %s during a run are begun anew', async how => {
  const here = workspace()
  const names = ['failed', 'reasons', 'log', 'output']
  const flags = names.flatMap(name => [`--${name}`, name])
  const run = start(['-n', '1', '--header', ...flags, ...sh('grep good')], here)
  run.child.stdin.write('name\nbad 1\ngood 1\n')
  await expect.poll(() => here.read('output'), SOON).toBe('good 1\n')
  for (const name of names) {
    if (how === 'cut') here.write(name, '')
    else renameSync(join(here.cwd, name), join(here.cwd, `${name}.1`))
  }
  run.child.stdin.end('bad 2\ngood 2\n')
  await run.result
  expect([here.read('failed'), here.read('output')]).toEqual(['name\nbad 2\n', 'good 2\n'])
  expect(JSON.parse(here.read('reasons')).text).toBe('bad 2')
  expect(here.read('log').match(/"index":\d/g)).toEqual(['"index":2', '"index":3'])
})

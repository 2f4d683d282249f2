import { expect, test } from 'vitest'
import { shell } from './harness.js'

test('a slow reader of both outputs gets all that the commands write', async () => {
  const script = `seq 4 | batch -n1 --args -- sh -c 'seq 100000' 2>&1 | (sleep 0.3; echo $(wc -l))`
  expect((await shell(script)).stdout).toBe('400000\n')
})

test.runIf(process.platform === 'linux').each([
  ['', ''],
  ['', '-j2 --progress'],
  ['NODE_DEBUG=batch,module', ''],
])('with %j and %j, no standard descriptor turns non-blocking', async (env, flags) => {
  const look = `sh -c 'sleep 0.1; grep -h ^flags /proc/$PPID/fdinfo/[012]'`
  const { stdout } = await shell(
    `echo a | ${env} BATCH_LAUNCH=spawn batch ${flags} -- ${look} 2>&1 | grep ^flags`,
  )
  const modes = stdout.match(/\d+/g).map(flags => Number.parseInt(flags, 8) & 0o4000)
  expect(modes).toEqual([0, 0, 0])
})

import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { batchSpool } from '@batch/spool'
import { expect, onTestFinished, test } from 'vitest'
import { addAll, empty, expectToOutliveKills, newFolder, range, start } from './helpers.js'

test('kill -9 loses nothing that was added', () => expectToOutliveKills(4))

test('a second process is refused until the first is dead', async () => {
  const folder = newFolder()
  const { child, ended } = start(folder, 'await spool.add(1); console.log(); setInterval(() => {}, 1000)')
  await once(child.stdout, 'data')
  await expect(batchSpool(folder)).rejects.toThrow(`in use by process ${child.pid}`)
  child.kill('SIGKILL')
  await ended
  expect(await empty(folder)).toEqual({ items: [1], reports: [] })
})

test.each([
  ['idle', 'spool.work(items => console.log(items), { every: 1 }); spool.add(1)', '[ 1 ]\n'],
  ['closed', "spool.work(console.log, { every: '1h' }); await spool.add(1); await spool.close()", ''],
])('a process ends by itself when its spool is %s', async (_, code, stdout) => {
  expect(await start(newFolder(), code).ended).toMatchObject({ status: 0, stdout })
})

test('a backlog that is larger than the heap goes to a slow worker', async () => {
  const code = `
    for (let round = 0; round < 64; round++)
      await Promise.all(Array.from({ length: 100 }, () => spool.add('x'.repeat(10_000))))
    let count = 0
    spool.work(items => new Promise(done => setTimeout(done, 10, (count += items.length))), { size: 100 })
    await spool.drain()
    await spool.close()
    console.log(count)`
  const { ended } = start(newFolder(), code, { flags: ['--max-old-space-size=32'] })
  expect(await ended).toMatchObject({ status: 0, stdout: '6400\n' })
})

test('a full file system refuses adds, and can be opened, drained and filled again', async ({ skip }) => {
  const disk = newFolder()
  mkdirSync(disk)
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=256k', 'tmpfs', disk]).status !== 0)
    skip('a tmpfs cannot be mounted here')
  onTestFinished(() => void spawnSync('umount', ['-l', disk]))
  const folder = join(disk, 'spool')
  for (const round of range(2)) {
    const spool = await batchSpool(folder)
    const added = []
    async function fill() {
      for (;;) {
        const items = range(10, added.length).map(id => `${id}`.padEnd(1000))
        await addAll(spool, items)
        added.push(...items)
      }
    }
    await expect(fill()).rejects.toMatchObject({
      code: 'ENOSPC',
      message: expect.stringContaining('disk is full'),
    })
    await spool.close()
    expect(() => writeFileSync(join(disk, `rest-${round}`), Buffer.alloc(100_000))).toThrow('ENOSPC')
    expect(added.length).toBeGreaterThan(100)
    expect(await empty(folder)).toEqual({ items: added, reports: [] })
  }
})

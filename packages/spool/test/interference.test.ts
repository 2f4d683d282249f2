import { once } from 'node:events'
import { mkdirSync, readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { batchSpool } from '@batch/spool'
import { expect, test } from 'vitest'
import { addAll, empty, newFolder, range, start } from './helpers.js'

test('a process that was taken over while it was frozen acknowledges nothing more', async () => {
  const folder = newFolder()
  const code = `
    await spool.add('before')
    process.stdin.once('data', async () => {
      console.error(await spool.add('after').catch(error => error.message))
      await spool.close()
    })
    console.log()`
  const { child, ended } = start(folder, code)
  await once(child.stdout, 'data')
  child.kill('SIGSTOP')
  rmSync(join(folder, 'lock'), { recursive: true })
  const second = await batchSpool(folder)
  await second.add('second')
  child.stdin.end('go')
  child.kill('SIGCONT')
  expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining('taken over') })
  await expect(batchSpool(folder)).rejects.toThrow('in use')
  await second.close()
  expect(await empty(folder)).toEqual({ items: ['before', 'second'], reports: [] })
})

test('a drain and an add wait for a folder that is moved away', async () => {
  const [folder, items, reports] = [newFolder(), [], []]
  const spool = await batchSpool(folder, { maxBytes: '100KB', onDamage: damage => reports.push(damage) })
  await addAll(spool, range(2000))
  renameSync(folder, `${folder}-away`)
  spool.work(batch => items.push(...batch), { size: 100 })
  const added = spool.add(2000)
  await sleep(100)
  renameSync(`${folder}-away`, folder)
  await Promise.all([added, spool.drain()])
  await spool.close()
  expect([items, reports]).toEqual([range(2001), []])
})

test('a worker and an add wait for descriptors', async () => {
  const code = `
    const fs = require('fs')
    await spool.add(1)
    const taken = []
    require('child_process').execFileSync('prlimit', ['--nofile=100', '--pid', process.pid])
    try { for (;;) taken.push(fs.openSync('/dev/null')) } catch {}
    setTimeout(() => taken.forEach(file => fs.closeSync(file)), 300)
    const items = []
    spool.work(batch => items.push(...batch))
    await Promise.all([spool.add(2), spool.drain()])
    await spool.close()
    console.log(items)`
  const { ended } = start(newFolder(), code, { options: { maxBytes: 100 } })
  expect(await ended).toEqual({ status: 0, stdout: '[ 1, 2 ]\n', stderr: '' })
})

test('a silent lock is free if only its process id says that it is alive', async () => {
  const folder = newFolder()
  const spool = await batchSpool(folder)
  const [name] = readdirSync(join(folder, 'lock'))
  await spool.close()
  mkdirSync(join(folder, 'lock'), { recursive: true })
  const left = join(folder, 'lock', name.replace(/-\d+/, ''))
  writeFileSync(left, '')
  const heartbeat = setInterval(() => utimesSync(left, new Date(), new Date()), 20)
  await expect(batchSpool(folder)).rejects.toThrow('in use')
  clearInterval(heartbeat)
  utimesSync(left, 1, 1)
  expect(await empty(folder)).toEqual({ items: [], reports: [] })
})

import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { batchSpool } from '@batch/spool'
import { expect, test, vi } from 'vitest'
import { addAll, empty, newFolder, range } from './helpers.js'
import { afterPowerCut, emptyDisk, model, seeded } from './model-disk.js'

vi.mock('node:fs/promises', async () => (await import('./model-disk.js')).fileSystem)
vi.mock('node:timers/promises', async original => ({ ...(await original()), setTimeout: async () => {} }))

const itemOf = id => `item ${id} ${'x'.repeat(id % 7)}`
const ITEMS = range(14).map(itemOf)
const ignore = () => {}

/** Adds over several segments, with and without a worker, and goes on after each error. */
async function life(folder, { added, delivered, reports }) {
  const options = { maxBytes: 1000, onDamage: damage => reports.push(damage) }
  const spool = await batchSpool(folder, options).catch(ignore)
  if (!spool) return
  const add = (from, to) =>
    Promise.allSettled(ITEMS.slice(from, to).map(item => spool.add(item).then(() => added.push(item))))
  await add(0, 1)
  await add(1, 5)
  await add(5, 6)
  spool.work(items => delivered.push(...items), { size: 2, every: '1h' }).done.catch(ignore)
  await add(6, 9)
  await spool.drain().catch(ignore)
  await add(9, 11)
  await add(11, 14)
  await spool.close().catch(ignore)
}

const recovery = (folder, { delivered, reports }) =>
  empty(folder, delivered).then(found => reports.push(...found.reports))

const atFirst = () => ({ disk: emptyDisk(), added: [], delivered: [], reports: [] })

/** Runs from a moment, and gives each moment at which that run could be killed. The last is its end. */
async function momentsOf(run, folder, from, errorAt = (_step, _name) => undefined) {
  const now = structuredClone(from)
  const moments = []
  model.disk = now.disk
  model.onStep = name => errorAt(moments.push(structuredClone(now)) - 1, name)
  await run(folder, now)
  return [...moments, now]
}

/** Recovers, checks the promise, and gives the damage that was reported. */
async function check(folder, moment) {
  const { added, delivered, reports, disk } = structuredClone(moment)
  Object.assign(model, { disk, onStep: ignore })
  await recovery(folder, { delivered, reports })
  expect(delivered.filter(item => !ITEMS.includes(item))).toEqual([])
  expect([...new Set(delivered)].filter(item => added.includes(item))).toEqual(added)
  return reports.map(({ message }) => message)
}

async function checkPowerCuts(folder, moment, random, count, allowed = /^$/) {
  for (const _ of range(count)) {
    const reports = await check(folder, { ...moment, disk: afterPowerCut(moment.disk, random) })
    // Zeros may stand where nothing was promised yet, and the cursor may be torn. But no item is lost.
    expect(
      reports.filter(message => !/may have held|lost track/.test(message) && !allowed.test(message)),
    ).toEqual([])
  }
}

test('a kill at any step loses nothing, and is not taken for damage', async () => {
  const folder = newFolder()
  const moments = await momentsOf(life, folder, atFirst())
  expect(moments.at(-1).added).toEqual(ITEMS)
  expect(moments.length).toBeGreaterThan(40)
  for (const moment of moments) expect(await check(folder, moment)).toEqual([])
})

test('a power cut at any step loses nothing', async () => {
  const [folder, random] = [newFolder(), seeded(1)]
  for (const moment of await momentsOf(life, folder, atFirst()))
    await checkPowerCuts(folder, moment, random, 8)
})

test('nor does a second crash, at any step of the recovery', async () => {
  const [folder, random] = [newFolder(), seeded(2)]
  for (const first of await momentsOf(life, folder, atFirst())) {
    for (const second of await momentsOf(recovery, folder, first)) {
      expect(await check(folder, second)).toEqual([])
      await checkPowerCuts(folder, second, random, 1)
    }
  }
})

test('a folder that a killed run has made is synced by the next', async () => {
  const [folder, random] = [newFolder(), seeded(3)]
  const [made] = await momentsOf(life, folder, atFirst())
  await checkPowerCuts(folder, (await momentsOf(life, folder, made)).at(-1), random, 20)
  const early = (await momentsOf(life, folder, made)).find(({ added }) => added.length)
  await checkPowerCuts(folder, early, random, 20)
})

test.each([
  ['ENOSPC', 1],
  ['ENOSPC', 4],
  ['EIO', 1],
  ['EIO', 2],
  ['EIO', Infinity],
])('%s from any step on, %d times, loses nothing', async (code, times) => {
  const [folder, random] = [newFolder(), seeded(4)]
  for (const first of (await momentsOf(life, folder, atFirst())).keys()) {
    let allowed = /^$/
    function errorAt(step, name) {
      if (step < first || step >= first + times) return undefined
      // With no room even for the cursor, delivered segments go first, and a crash just then has them missed.
      if (code === 'ENOSPC' && name.endsWith('cursor')) allowed = /a file was removed/
      return code
    }
    const moments = (await momentsOf(life, folder, atFirst(), errorAt)).slice(first)
    for (const moment of [moments[random(moments.length)], moments.at(-1)]) {
      expect((await check(folder, moment)).filter(message => !allowed.test(message))).toEqual([])
      await checkPowerCuts(folder, moment, random, 1, allowed)
    }
  }
})

test.each([undefined, 'ENOSPC'])(
  'damaged bytes are kept through a power cut, with the error %s',
  async code => {
    const [folder, random] = [newFolder(), seeded(5)]
    const damaged = (await momentsOf(life, folder, atFirst())).find(({ added }) => added.length)
    const [, segment] = [...damaged.disk.names].find(([path]) => path.endsWith('.items'))
    segment.data = segment.synced = segment.data.replace('item', 'ITEM')
    for (const failing of code ? range(3) : [-1]) {
      const run = (...given) => recovery(...given).catch(ignore)
      for (const { disk } of await momentsOf(run, folder, damaged, step =>
        step === failing ? code : undefined,
      )) {
        for (const { names } of range(8).map(() => afterPowerCut(disk, random)))
          expect([...names.values()].some(({ data }) => data.includes('ITEM 0 "'))).toBe(true)
      }
    }
  },
)

test('a power cut after a close repeats nothing, and reports nothing', async () => {
  const [folder, random] = [newFolder(), seeded(6)]
  async function deliverOne() {
    const spool = await batchSpool(folder)
    await Promise.all([spool.add('delivered'), spool.add('waiting')])
    const worker = spool.work(() => void worker.close(), { size: 1 })
    await worker.done
    await spool.close()
  }
  const { disk } = (await momentsOf(deliverOne, folder, atFirst())).at(-1)
  for (const _ of range(10)) {
    Object.assign(model, { disk: afterPowerCut(disk, random), onStep: ignore })
    expect(await empty(folder)).toEqual({ items: ['waiting'], reports: [] })
  }
})

/** Lives once for each file operation, reads included. `fault` is called before that operation and all later ones. */
async function* livesWith(folder, fault) {
  let operations = 0
  const tally = () => void operations++
  Object.assign(model, { disk: emptyDisk(), onStep: tally, onLook: tally })
  await life(folder, atFirst())
  expect(operations).toBeGreaterThan(100)
  for (const first of range(operations)) {
    const now = atFirst()
    let count = 0
    const hook = () => (count++ >= first ? fault(count - 1 - first, now) : undefined)
    Object.assign(model, { disk: now.disk, onStep: hook, onLook: hook })
    await life(folder, now)
    Object.assign(model, { onStep: ignore, onLook: ignore })
    yield now
  }
}

test.each([
  ['ENOENT', 1],
  ['ENOENT', 3],
  ['ENOENT', 30],
  ['EMFILE', 3],
  ['EACCES', 2],
  ['EIO', 2],
])('%s from any operation on, reads too, %d times, is not taken for damage', async (code, times) => {
  const folder = newFolder()
  for await (const end of livesWith(folder, since => (since < times ? code : undefined))) {
    expect(await check(folder, end)).toEqual([])
  }
})

test.each(['adds', 'adds and delivers'])(
  'a second owner that %s while the first is frozen at any operation loses nothing of either',
  async does => {
    const folder = newFolder()
    let [second, moments] = [undefined, []]
    async function takeOver(now) {
      const { onStep, onLook } = model
      Object.assign(model, { onStep: ignore, onLook: ignore })
      rmSync(join(folder, 'lock'), { recursive: true, force: true })
      second = await batchSpool(folder, { onDamage: ignore })
      if (does !== 'adds') {
        const worker = second.work(items => now.delivered.push(...items))
        await second.drain()
        await worker.close()
      }
      await addAll(second, ['second 1', 'second 2'])
      now.added.push('second 1', 'second 2')
      Object.assign(model, { onStep, onLook })
    }
    const fault = (since, now) => (since ? void moments.push(structuredClone(now)) : takeOver(now))
    for await (const end of livesWith(folder, fault)) {
      if (!second) continue
      await second.add('second 3')
      end.added.push('second 3')
      await second.close()
      expect(end.reports).toEqual([])
      for (const { disk, added, delivered } of [...moments, end]) {
        model.disk = disk
        await empty(folder, delivered)
        expect(added.filter(item => !delivered.includes(item))).toEqual([])
      }
      ;[second, moments] = [undefined, []]
    }
  },
)

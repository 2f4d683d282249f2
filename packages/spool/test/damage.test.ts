import {
  appendFileSync,
  cpSync,
  existsSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { batchSpool } from '@batch/spool'
import { expect, test } from 'vitest'
import { addAll, empty, newFolder, range, segmentsOf } from './helpers.js'

const ITEMS = range(6, 10)
const RECORD = 26

/** Two segments of three records each. */
async function filled(onDamage = undefined) {
  const folder = newFolder()
  const spool = await batchSpool(folder, { maxBytes: 8 * 3 * RECORD, onDamage })
  await addAll(spool, ITEMS)
  if (!onDamage) await spool.close()
  return { folder, spool, segments: segmentsOf(folder), cursor: join(folder, 'v1-cursor') }
}

const edit = (path, change) => writeFileSync(path, change(readFileSync(path)))
const flip = (path, at) => edit(path, bytes => bytes.fill(bytes[at] ^ (1 << (at % 8)), at, at + 1))
const insert = (path, at) =>
  edit(path, bytes => Buffer.concat([bytes.subarray(0, at), Buffer.alloc(40, 'junk'), bytes.subarray(at)]))
const lostIn = reports => reports.reduce((sum, { items }) => sum + items, 0)

/** Exactly these are lost, they are reported once, and the spool works on. */
async function expectLoss(folder, lost) {
  const { items, reports } = await empty(folder)
  expect(items).toEqual(ITEMS.filter(item => !lost.includes(item)))
  expect(lostIn(reports)).toBe(lost.length)
  const spool = await batchSpool(folder, { onDamage: ({ message }) => expect.fail(message) })
  await spool.add('new')
  await spool.close()
  expect(await empty(folder)).toEqual({ items: ['new'], reports: [] })
  return reports
}

test.each([0, 1])('any flipped byte of segment %d costs one item, which is set aside', async which => {
  for (const at of range(3 * RECORD)) {
    const { folder, segments } = await filled()
    flip(segments[which], at)
    const place = Math.floor(at / RECORD)
    const record = readFileSync(segments[which]).subarray(place * RECORD, (place + 1) * RECORD)
    const reports = await expectLoss(folder, [ITEMS[which * 3 + place]])
    expect(reports.map(({ file }) => readFileSync(file))).toEqual([record])
  }
})

test('any flipped byte of the cursor costs nothing', async () => {
  for (const at of range(34)) {
    const { folder, cursor } = await filled()
    flip(cursor, at)
    await expectLoss(folder, [])
  }
})

test.each([0, 1])('segment %d cut short costs what was cut', async which => {
  for (const size of [0, 1, 23, 24, 25, 26, 27, 52, 77]) {
    const { folder, segments } = await filled()
    truncateSync(segments[which], size)
    await expectLoss(folder, ITEMS.slice(which * 3 + Math.floor(size / RECORD), which * 3 + 3))
  }
})

test.each([
  [
    'garbage after each segment',
    ({ segments }) => segments.map(path => appendFileSync(path, 'junk'.repeat(9))),
    [],
  ],
  ['garbage between records', ({ segments }) => insert(segments[0], RECORD), []],
  ['garbage within a record', ({ segments }) => insert(segments[1], RECORD + 5), [14]],
  ['a zeroed block', ({ segments }) => edit(segments[0], bytes => bytes.fill(0, 20, 40)), [10, 11]],
  ['a zeroed segment', ({ segments }) => edit(segments[1], bytes => bytes.fill(0)), [13, 14, 15]],
  ['a missing record', ({ segments }) => edit(segments[0], bytes => bytes.subarray(RECORD)), [10]],
  ['repeated records', ({ segments }) => edit(segments[1], bytes => Buffer.concat([bytes, bytes])), []],
  ["another segment's content", ({ segments }) => cpSync(segments[0], segments[1]), [13, 14, 15]],
  ['a removed first segment', ({ segments }) => rmSync(segments[0]), [10, 11, 12]],
  ['a removed last segment', ({ segments }) => rmSync(segments[1]), [13, 14, 15]],
  ['no segments', ({ segments }) => segments.map(path => rmSync(path)), ITEMS],
  ['a removed cursor', ({ cursor }) => rmSync(cursor), []],
  ['an empty cursor', ({ cursor }) => truncateSync(cursor), []],
])('%s does not stop the rest', async (_, harm, lost) => {
  const made = await filled()
  harm(made)
  await expectLoss(made.folder, lost)
})

test('without the cursor, the report owns that removed segments may not have arrived', async () => {
  const { folder, segments, cursor } = await filled()
  for (const path of [cursor, segments[0]]) rmSync(path)
  const { items, reports } = await empty(folder)
  expect([items, reports[0].message]).toEqual([ITEMS.slice(3), expect.stringContaining('3 items before')])
})

test('foreign files are left alone', async () => {
  const { folder, segments } = await filled()
  const foreign = [join(folder, 'notes.txt'), `${segments[0]}.bak`]
  for (const path of foreign) cpSync(segments[0], path)
  expect(await expectLoss(folder, [])).toEqual([])
  expect(foreign.filter(existsSync)).toEqual(foreign)
})

test.each([
  ['flipped', path => flip(path, 30), [14]],
  ['cut short', path => truncateSync(path, 30), [14, 15]],
  ['removed', rmSync, [13, 14, 15]],
])('the growing segment, %s while the spool is open, does not stop the rest', async (_, harm, lost) => {
  const [reports, items] = [[], []]
  const { spool, segments } = await filled(damage => reports.push(damage))
  harm(segments[1])
  spool.work(batch => items.push(...batch))
  await spool.drain()
  await spool.add(16)
  await spool.drain()
  await spool.close()
  expect(items).toEqual([...ITEMS, 16].filter(item => !lost.includes(item)))
  expect(lostIn(reports)).toBe(lost.length)
})

test('items do not go on being added to a segment that was removed', async () => {
  const folder = newFolder()
  const spool = await batchSpool(folder)
  await spool.add('lost')
  rmSync(segmentsOf(folder)[0])
  await expect(spool.add('refused')).rejects.toThrow('was removed')
  await spool.add('kept')
  await spool.close()
  expect(await empty(folder)).toMatchObject({ items: ['kept'], reports: [{ items: 1 }] })
})

test.each([
  ['a damaged record', path => flip(path, 5)],
  ['garbage', path => insert(path, 0)],
])('%s is reported once, however often the run fails at the next item', async (_, harm) => {
  const { folder, segments } = await filled()
  harm(segments[0])
  const reports = []
  for (const _ of range(3)) {
    const spool = await batchSpool(folder, { onDamage: damage => reports.push(damage) })
    await expect(spool.work(() => Promise.reject(new Error('down')), { size: 1 }).done).rejects.toThrow(
      'down',
    )
    await spool.close()
  }
  expect(reports).toHaveLength(1)
})

test('an item that holds records is not taken for them when its own header is damaged', async () => {
  const folder = newFolder()
  const spool = await batchSpool(folder)
  await spool.add('first')
  const [path] = segmentsOf(folder)
  const { size } = statSync(path)
  await addAll(spool, [[readFileSync(path), readFileSync(path, 'latin1')], 'last'])
  await spool.close()
  flip(path, size)
  expect(await empty(folder)).toMatchObject({ items: ['first', 'last'], reports: [{ items: 1 }] })
})

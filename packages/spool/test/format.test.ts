import { cpSync, readdirSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { batchSpool } from '@batch/spool'
import { expect, test } from 'vitest'
import { empty, newFolder, range } from './helpers.js'

function copyOfFixture(name = 'v1') {
  const folder = newFolder()
  cpSync(join(import.meta.dirname, 'fixtures', name), folder, { recursive: true })
  return folder
}

test('a spool of version 1 gives what it had not delivered', async () => {
  const items = [
    ['waiting', undefined, null, true, 1.5, Number.NaN, -Infinity, -0, 2n ** 70n, 'é😀\ud800\n', new Date(5)],
    [Buffer.from([0, 255]), new Map([[1n, new Set([2])]]), { $: 'date', v: [1, { a: undefined }] }],
  ].flat()
  expect(await empty(copyOfFixture())).toEqual({ items, reports: [] })
})

test('so does one whose cursor has a second line', async () => {
  const items = range(150).map(n => n * 2 + 1)
  expect(await empty(copyOfFixture('v1-many-ranges'))).toEqual({ items, reports: [] })
})

test('a newer version is refused by name, and left as it is', async () => {
  const folder = copyOfFixture()
  renameSync(join(folder, 'v1-cursor'), join(folder, 'v2-cursor'))
  const before = readdirSync(folder)
  await expect(batchSpool(folder)).rejects.toThrow('format 2, which needs a newer release')
  expect(readdirSync(folder).filter(name => name !== 'lock')).toEqual(before)
})

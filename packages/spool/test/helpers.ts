import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { batchSpool } from '@batch/spool'
import { expect, onTestFinished } from 'vitest'

export const range = (count, first = 0) => Array.from({ length: count }, (_, at) => first + at)

export const addAll = (spool, items) => Promise.all(items.map(item => spool.add(item)))

export function newFolder() {
  const parent = mkdtempSync(join(tmpdir(), 'spool-'))
  onTestFinished(() => rmSync(parent, { recursive: true }))
  return join(parent, 'spool')
}

export const segmentsOf = folder =>
  readdirSync(folder)
    .filter(name => /^v1-.*items$/.test(name))
    .sort()
    .map(name => join(folder, name))

/** Opens, drains and closes. */
export async function empty(folder, items = []) {
  const reports = []
  const spool = await batchSpool(folder, { onDamage: damage => reports.push(damage) })
  try {
    spool.work(batch => items.push(...batch), { size: 500 })
    await spool.drain()
    expect(await spool.status()).toEqual({ waiting: 0, bytes: 0 })
  } finally {
    await spool.close()
  }
  return { items, reports }
}

/** Runs code in a process of its own, where `spool` is open. */
export function start(folder, code, { options = {}, flags = [] } = {}) {
  const script = `require('@batch/spool').batchSpool(...${JSON.stringify([folder, options])}).then(async spool => { ${code} })`
  const child = spawn(process.execPath, [...flags, '-e', script], { cwd: import.meta.dirname })
  onTestFinished(() => void child.kill('SIGKILL'))
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr']) child[name].on('data', text => (output[name] += text))
  return { child, ended: once(child, 'close').then(([status]) => ({ status, ...output })) }
}

/** Kills a process that adds and delivers, again and again, each time after another amount of work. */
export async function expectToOutliveKills(kills) {
  const folder = newFolder()
  const seen = { added: [], delivered: [] }
  for (const run of range(kills)) {
    const code = `
      const say = (what, items) => require('fs').writeSync(1, JSON.stringify([what, items]) + '\\n')
      spool.work(items => say('delivered', items), { size: 7 })
      for (let next = ${run * 1e6}; ; ) {
        const items = Array.from({ length: 20 }, () => next++)
        await Promise.all(items.map(item => spool.add(item)))
        say('added', items)
      }`
    const { child, ended } = start(folder, code, { options: { maxBytes: 8000 } })
    let left = 1 + ((run * 37) % 50)
    child.stdout.on('data', () => --left || child.kill('SIGKILL'))
    const { stdout, stderr } = await ended
    expect(stderr).toBe('')
    for (const [what, items] of stdout
      .split('\n')
      .slice(0, -1)
      .map(line => JSON.parse(line)))
      seen[what].push(...items)
  }
  expect((await empty(folder, seen.delivered)).reports).toEqual([])
  const [added, delivered] = [new Set(seen.added), new Set(seen.delivered)]
  expect(added.size).toBeGreaterThan(0)
  expect([...delivered].filter(item => added.has(item))).toEqual(seen.added)
}

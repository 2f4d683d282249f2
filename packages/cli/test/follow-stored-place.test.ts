import { cpSync, mkdirSync, renameSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { SOON, seq, start, workspace } from './harness.js'

/**
 * The fixture is never edited. Its run began at request 101, left that file, and stopped in the middle of request 301.
 * The log was then rotated twice. Git keeps no modification times, so `modified.json` has them.
 */
function storedLog() {
  const here = workspace()
  cpSync(new URL('fixtures/place-1', import.meta.url), here.cwd, { recursive: true })
  for (const [name, time] of Object.entries(JSON.parse(here.read('modified.json'))))
    utimesSync(join(here.cwd, name), time / 1000, time / 1000)
  return here
}

async function resume(flags, here) {
  const run = start(['--follow', 'app.log', '--every', '10ms', ...flags, '--', 'cat'], here)
  await vi.waitFor(() => expect(run.stdout()).toContain('request 360 '), SOON)
  run.child.kill()
  return (await run.result).stdout
}

const REST = seq(360, 301).replace(/\d+/g, 'request $& was served')

test('a place of version 1 resumes as a checkpoint', async () => {
  expect(await resume(['--checkpoint', 'place'], storedLog())).toBe(REST)
})

test("a place of version 1 resumes in a spool's folder", async () => {
  const here = storedLog()
  mkdirSync(join(here.cwd, 'spool'))
  renameSync(join(here.cwd, 'place'), join(here.cwd, 'spool/place'))
  expect(await resume(['--spool', 'spool'], here)).toBe(REST)
})
